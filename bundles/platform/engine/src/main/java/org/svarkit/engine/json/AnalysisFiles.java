package org.svarkit.engine.json;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.svarkit.api.InputException;
import org.svarkit.api.run.Analysis;

/** Reads analysis files. */
public final class AnalysisFiles {
    private static final long LARGEST = 16 << 20;
    private static final Pattern DATA_FILE = Pattern.compile("(?i)\\.(csv|xlsx?|dta|gdt)$");

    private AnalysisFiles() {}

    public static Analysis parse(String text) {
        if (JsonTrees.parse(text) instanceof Map<?, ?> keys) {
            Map<String, Object> typed = new LinkedHashMap<>();
            keys.forEach((key, value) -> typed.put(key.toString(), value));
            return new Analysis(typed);
        }
        throw new InputException("an analysis is a JSON object: { \"data\": …, \"model\": … }.");
    }

    public static Analysis read(Path file) {
        try {
            if (Files.isDirectory(file) || Files.size(file) > LARGEST) {
                throw new InputException("this is a folder or larger than 16 MiB, so not an analysis file.");
            }
            return parse(decode(Files.readAllBytes(file)));
        } catch (NoSuchFileException missing) {
            throw new InputException(file.toString(), "there is no such file.");
        } catch (IOException unreadable) {
            throw new InputException(file.toString(), "it cannot be read (" + unreadable + ").");
        } catch (InputException refusal) {
            throw new InputException(
                    file.toString(),
                    DATA_FILE.matcher(file.toString()).find()
                            ? "this is a data file, not an analysis. 'svar init FILE' drafts one for it."
                            : refusal.getMessage());
        }
    }

    /** UTF-8, or UTF-16 as Windows editors mark it. Gson skips a UTF-8 byte-order mark. */
    private static String decode(byte[] bytes) {
        boolean wide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE && (bytes[0] ^ bytes[1]) == 1;
        try {
            return (wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notText) {
            throw new InputException("this is not UTF-8 text. Save it as UTF-8.");
        }
    }
}
