package org.svarkit.workbench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import java.util.UUID;
import org.svarkit.api.InputException;
import org.svarkit.api.service.Caller;

/** Reads and writes files of the workbench's folder, so that none is ever half written or replaced unasked. */
final class FolderFiles {
    private static final long LARGEST_ANALYSIS = 16 << 20;

    private FolderFiles() {}

    /** Work on files. */
    interface Work<T> {
        T get() throws IOException;
    }

    static <T> T trying(String name, Work<T> work) {
        try {
            return work.get();
        } catch (NoSuchFileException missing) {
            throw new InputException("There is no " + name + " in the folder.");
        } catch (CharacterCodingException notText) {
            throw new InputException(name + " is not UTF-8 text. Save it as UTF-8.");
        } catch (IOException failure) {
            throw new InputException(name + " cannot be read or written (" + failure + ").");
        }
    }

    /** A file that the page may name. Hidden ones hold other programs' settings, and a jar could be taken for a plugin. */
    static Path resolve(Caller caller, String name) {
        if (name.isBlank() || name.matches("(?is)(.*[/\\\\])?\\..*|.*\\.jar[. ]*")) {
            throw new InputException(
                    "name", "'" + name + "' cannot name a file here. Hidden files and jars are left alone.");
        }
        return caller.resolve("name", name);
    }

    static byte[] readAnalysis(Path file) throws IOException {
        if (Files.size(file) > LARGEST_ANALYSIS) {
            throw new InputException(file.getFileName() + " is larger than 16 MiB, so it is no analysis file.");
        }
        return Files.readAllBytes(file);
    }

    /** UTF-8, or UTF-16 as Windows editors mark it. */
    static String text(byte[] bytes) throws CharacterCodingException {
        boolean isWide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE && (bytes[0] ^ bytes[1]) == 1;
        return (isWide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
                .newDecoder()
                .decode(ByteBuffer.wrap(bytes))
                .toString()
                .replaceFirst("^\\uFEFF", "");
    }

    /** Tells one content of a file from another; empty if there is no file. */
    static String version(Path file) throws IOException {
        return Files.isRegularFile(file) ? version(readAnalysis(file)) : "";
    }

    static String version(byte[] content) {
        return HexFormat.of().formatHex(sha256(content));
    }

    static byte[] sha256(byte[] content) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(content);
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    static void replace(Path file, byte[] content) throws IOException {
        Path next = file.resolveSibling("." + UUID.randomUUID());
        Files.createDirectories(Objects.requireNonNull(file.getParent()));
        try {
            if (Files.isRegularFile(file)) {
                // The copy keeps who may read the file.
                Files.copy(file, next, StandardCopyOption.COPY_ATTRIBUTES);
            }
            Files.write(next, content);
            Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(next);
        }
    }

    /** Returns the name that the content has now: this one, or a numbered one if this is taken by other content. */
    static synchronized String add(Caller caller, String name, byte[] content) {
        return trying(name, () -> {
            for (int copy = 1; ; copy++) {
                String free = copy == 1 ? name : name.replaceFirst("(\\.[^./]*)?$", "-" + copy + "$1");
                Path file = resolve(caller, free);
                if (!Files.exists(file)) {
                    replace(file, content);
                    return free;
                } else if (Files.isRegularFile(file)
                        && Files.size(file) == content.length
                        && Arrays.equals(Files.readAllBytes(file), content)) {
                    return free;
                }
            }
        });
    }
}
