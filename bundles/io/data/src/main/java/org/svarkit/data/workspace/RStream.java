package org.svarkit.data.workspace;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.svarkit.data.table.Limits;

/** Parses R's binary serialisation, versions 2 and 3 (R Internals, section 1.8). Code is passed over, and never run. */
final class RStream {

    private static final int DEEPEST = 500;
    private static final int HAS_ATTRIBUTES = 1 << 9;
    private static final int HAS_TAG = 1 << 10;
    private static final int LATIN_1 = 1 << 14;
    private static final int SYMBOL = 1;
    private static final int PAIRLIST = 2;
    private static final int CLOSURE = 3;
    private static final int ENVIRONMENT = 4;
    private static final int PROMISE = 5;
    private static final int CALL = 6;
    private static final int SPECIAL = 7;
    private static final int BUILTIN = 8;
    private static final int CHARACTERS = 9;
    private static final int LOGICAL = 10;
    private static final int INTEGER = 13;
    private static final int DOUBLE = 14;
    private static final int COMPLEX = 15;
    private static final int STRINGS = 16;
    private static final int DOTS = 17;
    private static final int LIST = 19;
    private static final int EXPRESSION = 20;
    private static final int BYTECODE = 21;
    private static final int POINTER = 22;
    private static final int WEAK_REFERENCE = 23;
    private static final int RAW = 24;
    private static final int S4 = 25;
    private static final int ALTREP = 238;
    private static final int ATTRIBUTED_PAIRLIST = 239;
    private static final int ATTRIBUTED_CALL = 240;
    private static final int SHARED_CODE = 243;
    private static final int SHARED_CODE_DEFINITION = 244;
    private static final int PERSISTENT = 247;
    private static final int PACKAGE = 248;
    private static final int NAMESPACE = 249;
    private static final int REFERENCE = 255;
    /** NULL, the standard environments, and the marks of an unbound value and a missing argument. */
    private static final Set<Integer> CONSTANTS = Set.of(241, 242, 250, 251, 252, 253, 254);

    private static final Set<Integer> PAIRS = Set.of(PAIRLIST, CLOSURE, PROMISE, CALL, DOTS);

    private final ByteBuffer bytes;
    private final List<RValue> references = new ArrayList<>();
    private Charset nativeCharset = StandardCharsets.UTF_8;
    private int depth;
    private long expanded;

    private RStream(ByteBuffer bytes) {
        this.bytes = bytes;
    }

    /** @param bytes from just after the mark of the format */
    static RValue parse(ByteBuffer bytes) {
        RStream stream = new RStream(bytes);
        int version = bytes.getInt();
        if (version != 2 && version != 3) {
            throw new IllegalArgumentException("version " + version);
        }
        stream.skip(2, 4);
        if (version == 3) {
            String encoding = stream.text(bytes.getInt(), StandardCharsets.ISO_8859_1);
            stream.nativeCharset = encoding.matches("\\w[-\\w]*") && Charset.isSupported(encoding)
                    ? Charset.forName(encoding)
                    : StandardCharsets.UTF_8;
        }
        return stream.next();
    }

    private RValue next() {
        return value(bytes.getInt());
    }

    private RValue value(int flags) {
        Objects.checkIndex(++depth, DEEPEST);
        int type = flags & 0xFF;
        RValue value = CONSTANTS.contains(type)
                ? RValue.NULL
                : PAIRS.contains(type)
                        ? pairs(flags)
                        : switch (type) {
                            case REFERENCE -> references.get((flags >>> 8 == 0 ? bytes.getInt() : flags >>> 8) - 1);
                            case SYMBOL -> remembered(next());
                            case PERSISTENT, PACKAGE, NAMESPACE -> {
                                skip(1, 4);
                                items(count(4));
                                yield remembered(RValue.NULL);
                            }
                            case ENVIRONMENT -> {
                                skip(1, 4);
                                remembered(RValue.NULL);
                                items(4);
                                yield RValue.NULL;
                            }
                            case ALTREP -> compact(next(), next()).with(next().byName());
                            default -> {
                                RValue content = content(type, flags);
                                yield (flags & HAS_ATTRIBUTES) == 0 ? content : content.with(next().byName());
                            }
                        };
        depth--;
        return value;
    }

    private RValue content(int type, int flags) {
        switch (type) {
            case CHARACTERS -> {
                int length = bytes.getInt();
                return RValue.ofTexts(List.of(
                        length < 0
                                ? ""
                                : text(
                                        length,
                                        (flags & LATIN_1) != 0
                                                ? StandardCharsets.ISO_8859_1
                                                : (flags & LATIN_1 << 1) != 0
                                                        ? StandardCharsets.UTF_8
                                                        : nativeCharset)));
            }
            case LOGICAL, INTEGER -> {
                return RValue.of(IntStream.range(0, count(4))
                        .map(i -> bytes.getInt())
                        .mapToDouble(n -> n == Integer.MIN_VALUE ? Double.NaN : n)
                        .toArray());
            }
            case DOUBLE -> {
                return RValue.of(IntStream.range(0, count(8))
                        .mapToDouble(i -> bytes.getDouble())
                        .toArray());
            }
            case STRINGS -> {
                return RValue.ofTexts(IntStream.range(0, count(4))
                        .mapToObj(i -> next().texts().get(0))
                        .toList());
            }
            case LIST -> {
                return RValue.ofItems(items(count(4)));
            }
            case EXPRESSION -> items(count(4));
            case COMPLEX -> skip(bytes.getInt(), 16);
            case RAW, SPECIAL, BUILTIN -> skip(bytes.getInt(), 1);
            case POINTER, WEAK_REFERENCE -> {
                remembered(RValue.NULL);
                items(type == POINTER ? 2 : 0);
            }
            case BYTECODE -> {
                skip(1, 4);
                skipBytecode();
            }
            default -> Objects.checkIndex(type - S4, 1);
        }
        return RValue.NULL;
    }

    /** A chain of cells, each with a tag and a value. Only a pairlist is data. */
    private RValue pairs(int first) {
        List<String> tags = new ArrayList<>();
        List<RValue> items = new ArrayList<>();
        int flags = first;
        for (; PAIRS.contains(flags & 0xFF); flags = bytes.getInt()) {
            items((flags & HAS_ATTRIBUTES) == 0 ? 0 : 1);
            tags.add((flags & HAS_TAG) == 0 ? "" : String.join("", next().texts()));
            items.add(next());
        }
        value(flags);
        return (first & 0xFF) == PAIRLIST
                ? RValue.ofItems(items).with(Map.of("names", RValue.ofTexts(tags)))
                : RValue.NULL;
    }

    /** The forms in which R 3.5 and later keep sequences, sorted vectors and numbers turned into text. */
    private RValue compact(RValue info, RValue state) {
        String form = String.join("", info.item(0).texts());
        if (form.matches("compact_(int|real)seq")) {
            double[] sequence = state.numbers();
            expanded += Objects.checkIndex((int) sequence[0], Integer.MAX_VALUE);
            Limits.requireTable(1, expanded > Limits.MOST_CELLS ? expanded : 1);
            return RValue.of(IntStream.range(0, (int) sequence[0])
                    .mapToDouble(i -> sequence[1] + i * sequence[2])
                    .toArray());
        } else if (form.equals("deferred_string")) {
            return RValue.ofTexts(Arrays.stream(state.item(0).numbers())
                    .mapToObj(n -> Double.isFinite(n)
                            ? BigDecimal.valueOf(n).stripTrailingZeros().toPlainString()
                            : "")
                    .toList());
        }
        return form.startsWith("wrap_") ? state.item(0) : RValue.NULL;
    }

    private void skipBytecode() {
        Objects.checkIndex(++depth, DEEPEST);
        next();
        for (int constants = count(4); constants > 0; constants--) {
            int type = bytes.getInt();
            if (type == BYTECODE) {
                skipBytecode();
            } else {
                skipCall(type);
            }
        }
        depth--;
    }

    private void skipCall(int first) {
        Objects.checkIndex(++depth, DEEPEST);
        int type = first;
        for (;
                Set.of(SHARED_CODE_DEFINITION, CALL, PAIRLIST, ATTRIBUTED_CALL, ATTRIBUTED_PAIRLIST)
                        .contains(type);
                type = bytes.getInt()) {
            if (type == SHARED_CODE_DEFINITION) {
                skip(1, 4);
                type = bytes.getInt();
            }
            items(type == ATTRIBUTED_CALL || type == ATTRIBUTED_PAIRLIST ? 2 : 1);
            skipCall(bytes.getInt());
        }
        if (type == SHARED_CODE) {
            skip(1, 4);
        } else {
            next();
        }
        depth--;
    }

    private List<RValue> items(int count) {
        List<RValue> items = new ArrayList<>();
        while (items.size() < count) {
            items.add(next());
        }
        return items;
    }

    private RValue remembered(RValue value) {
        references.add(value);
        return value;
    }

    /** A length, which the rest of the file must be able to hold. */
    private int count(int width) {
        return Objects.checkIndex(bytes.getInt(), bytes.remaining() / width + 1);
    }

    private void skip(int count, int width) {
        bytes.position(bytes.position() + width * Objects.checkIndex(count, bytes.remaining() / width + 1));
    }

    private String text(int length, Charset charset) {
        skip(length, 1);
        return new String(bytes.array(), bytes.position() - length, length, charset);
    }
}
