package org.svarkit.engine.plan;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.common.chart.Theme;
import org.svarkit.engine.json.JsonTrees;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.options.Scope;

/** Reads a theme into the analysis, so that stored results are drawn again without its file. */
final class ThemeFiles {
    private static final String BASE = "base";

    private ThemeFiles() {}

    /** A shipped theme's name, or all keys of any other. */
    static Object resolve(String path, Object json, Scope scope) {
        try {
            if (json instanceof Map<?, ?> keys) {
                return complete(keys, scope);
            }
            if (!(json instanceof String name)) {
                throw new InputException("give a theme file, or one of: " + Names.list(Theme.SHIPPED) + ".");
            }
            if (!name.contains(".")) {
                Theme.shipped(name);
                return name;
            }
            Path file = scope.file(name);
            if (!(JsonTrees.parse(Files.readString(file)) instanceof Map<?, ?> read)) {
                throw new InputException(name + " must hold an object {…} of colours and fonts.");
            }
            Map<Object, Object> keys = new LinkedHashMap<>(read);
            keys.computeIfPresent(
                    "font_file",
                    (key, font) -> font instanceof String relative && !relative.matches("(?s)([/\\\\]|[A-Za-z]:).*")
                            ? file.getParent() + "/" + relative
                            : font);
            return complete(keys, scope);
        } catch (InputException refusal) {
            throw refusal.under(path);
        } catch (IOException unreadable) {
            throw new InputException(
                    path, json + " cannot be read as text in UTF-8 (" + unreadable.getMessage() + ").");
        }
    }

    private static Map<String, Object> complete(Map<?, ?> given, Scope scope) {
        RecordType type = new RecordType(Theme.class);
        Map<Object, Object> keys = new LinkedHashMap<>(
                type.write(Theme.shipped(given.containsKey(BASE) ? String.valueOf(given.get(BASE)) : "screen")));
        keys.putAll(given);
        keys.remove(BASE);
        Theme theme = (Theme) type.convert(keys, scope);
        theme.fontFile().ifPresent(ThemeFiles::requireTrueType);
        return type.write(theme);
    }

    private static void requireTrueType(Path file) {
        try (InputStream stream = Files.newInputStream(file)) {
            if (!Set.of("00010000", "74727565").contains(HexFormat.of().formatHex(stream.readNBytes(4)))) {
                throw new InputException("font_file", file + " is not a TrueType font. Give a .ttf file.");
            }
        } catch (IOException unreadable) {
            throw new InputException("font_file", file + " cannot be read (" + unreadable.getMessage() + ").");
        }
    }
}
