package org.svarkit.data.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.data.table.Notes;

/** A text file with its encoding. */
public record TextFile(Path path, Charset charset, boolean isGuess) {
    private static final int BUFFER = 1 << 16;

    /** The encoding that a byte-order mark shows, or else the given one, or else UTF-8 if it fits, or else Windows-1252. */
    public static TextFile of(Path path, Optional<String> encoding) throws IOException {
        byte[] head;
        try (InputStream stream = Files.newInputStream(path)) {
            head = Arrays.copyOf(stream.readNBytes(4), 4);
        }
        int mark = ByteBuffer.wrap(head).getInt();
        if (mark == 0xFFFE0000 || mark == 0x0000FEFF) {
            return new TextFile(path, Charset.forName("UTF-32"), false);
        } else if (mark >>> 16 == 0xFFFE || mark >>> 16 == 0xFEFF) {
            return new TextFile(path, StandardCharsets.UTF_16, false);
        } else if (encoding.isPresent() && mark >>> 8 != 0xEFBBBF) {
            return new TextFile(path, charset(encoding.get()), false);
        } else if (Files.size(path) >= 4 && (head[0] == 0) != (head[1] == 0) && (head[2] == 0) == (head[0] == 0)) {
            return new TextFile(path, head[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE, false);
        }
        try (Reader strict = new InputStreamReader(Files.newInputStream(path), StandardCharsets.UTF_8.newDecoder())) {
            strict.transferTo(Writer.nullWriter());
            return new TextFile(path, StandardCharsets.UTF_8, false);
        } catch (CharacterCodingException notUtf8) {
            return new TextFile(path, Charset.forName("windows-1252"), true);
        }
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw new InputException(
                    "there is no encoding '" + name + "'. Give one such as UTF-8, windows-1250 or Shift_JIS.");
        }
    }

    /** Past any byte-order mark. */
    public BufferedReader open() throws IOException {
        BufferedReader reader = new BufferedReader(new InputStreamReader(Files.newInputStream(path), charset), BUFFER);
        reader.mark(1);
        if (reader.read() != '\uFEFF') {
            reader.reset();
        }
        return reader;
    }

    /** The first characters. */
    public String head(int length) throws IOException {
        StringBuilder text = new StringBuilder();
        try (Reader reader = open()) {
            char[] buffer = new char[BUFFER];
            for (int count = reader.read(buffer); count > 0 && text.length() < length; count = reader.read(buffer)) {
                text.append(buffer, 0, count);
            }
        }
        if (text.indexOf("\0") >= 0) {
            throw new InputException(
                    "this is not a text file, and no installed reader knows its format. Save it as CSV or as an Excel workbook.");
        }
        return text.toString();
    }

    /** A guessed code page can only have spoiled names, and only those outside ASCII. */
    public void reportGuess(Dataset data, Notes notes) {
        List<String> doubtful = data.names().stream()
                .filter(name -> name.chars().anyMatch(letter -> letter > '~'))
                .toList();
        if (isGuess && !doubtful.isEmpty()) {
            notes.warn(
                    "encoding-assumed",
                    "it is not UTF-8, and was read as Western European text. If the names " + Names.list(doubtful)
                            + " look wrong, set " + Notes.option("encoding", "\"windows-1250\"")
                            + " or another code page.");
        }
    }
}
