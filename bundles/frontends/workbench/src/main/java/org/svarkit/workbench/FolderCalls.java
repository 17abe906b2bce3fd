package org.svarkit.workbench;

import static org.svarkit.api.service.Call.Parameter.optional;
import static org.svarkit.api.service.Call.Parameter.required;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.run.Plugins;
import org.svarkit.api.service.Call;
import org.svarkit.api.service.Caller;
import org.svarkit.api.service.Params;

/** The calls that list, open, save and add the files of the folder. */
final class FolderCalls {
    private static final Call.Parameter NAME = required("name", Call.Type.STRING, "The file's path in the folder.");
    private static final int DEEPEST = 3;
    private static final int MOST_FILES = 500;

    private final Plugins plugins;

    /** @param stamp changes when the file does */
    private record Listed(String name, String stamp) {}

    /**
     * @param version of the file that was named
     * @param plugins changes when the installed methods do
     */
    private record Folder(String path, List<Listed> files, String version, List<String> plugins) {}

    private record Opened(String text, String version) {}

    private record Saved(boolean saved, String version) {}

    FolderCalls(Plugins plugins) {
        this.plugins = plugins;
    }

    List<Call> calls() {
        return List.of(
                new Call(
                        "workbench-folder",
                        "The folder's files, the version of one of them, and the installed plugins.",
                        List.of(optional(NAME.name(), Call.Type.STRING, NAME.description())),
                        this::folder),
                new Call(
                        "workbench-open",
                        "The text of an analysis file, and its version.",
                        List.of(NAME),
                        FolderCalls::open),
                new Call(
                        "workbench-save",
                        "Saves an analysis file, unless it has changed elsewhere.",
                        List.of(
                                NAME,
                                required("text", Call.Type.STRING, "The new text."),
                                required(
                                        "version",
                                        Call.Type.STRING,
                                        "The version that it replaces; empty for a new file.")),
                        this::save),
                new Call(
                        "workbench-add",
                        "Adds a file, under a numbered name if its own is taken.",
                        List.of(NAME, required("content", Call.Type.STRING, "Its bytes in Base64.")),
                        FolderCalls::add));
    }

    private Folder folder(Params params, Caller caller) {
        List<Listed> files = new ArrayList<>();
        list(caller, "", 1, files);
        return new Folder(
                caller.folder().toString(),
                files,
                params.findText(NAME.name())
                        .map(name ->
                                FolderFiles.trying(name, () -> FolderFiles.version(FolderFiles.resolve(caller, name))))
                        .orElse(""),
                plugins.list().stream().map(Plugins.Plugin::sha256).toList());
    }

    /** A folder's own files come before those of its subfolders. Folders of results are passed over. */
    private static void list(Caller caller, String prefix, int depth, List<Listed> files) {
        File folder = caller.folder().resolve(prefix).toFile();
        List<File> entries = Stream.of(Objects.requireNonNullElse(folder.listFiles(), new File[0]))
                .filter(file -> !file.getName().matches("(?is)\\..*|.*\\.jar"))
                .sorted(Comparator.comparing(File::isDirectory).thenComparing(File::getName))
                .toList();
        for (File entry : entries) {
            if (files.size() == MOST_FILES) {
                return;
            } else if (caller.root()
                    .filter(root -> root.confine(entry.toPath()).isEmpty())
                    .isPresent()) {
                continue;
            }
            if (entry.isFile()) {
                files.add(new Listed(prefix + entry.getName(), entry.lastModified() + " " + entry.length()));
            } else if (depth < DEEPEST && !new File(entry, "results.json").exists()) {
                list(caller, prefix + entry.getName() + "/", depth + 1, files);
            }
        }
    }

    private static Opened open(Params params, Caller caller) {
        String name = params.text(NAME.name());
        return FolderFiles.trying(name, () -> {
            byte[] content = FolderFiles.readAnalysis(FolderFiles.resolve(caller, name));
            return new Opened(FolderFiles.text(content), FolderFiles.version(content));
        });
    }

    private synchronized Saved save(Params params, Caller caller) {
        String name = params.text(NAME.name());
        if (!name.toLowerCase(Locale.ROOT).endsWith(".json")) {
            throw new InputException(NAME.name(), "the name of an analysis file ends in .json.");
        }
        Path file = FolderFiles.resolve(caller, name);
        return FolderFiles.trying(name, () -> {
            String found = FolderFiles.version(file);
            if (!found.isEmpty() && !found.equals(params.text("version"))) {
                return new Saved(false, found);
            }
            byte[] content = params.text("text").getBytes(StandardCharsets.UTF_8);
            FolderFiles.replace(file, content);
            return new Saved(true, FolderFiles.version(content));
        });
    }

    private static Object add(Params params, Caller caller) {
        byte[] content;
        try {
            content = Base64.getDecoder().decode(params.text("content"));
        } catch (IllegalArgumentException notBase64) {
            throw new InputException("content", "give the file's bytes in Base64.");
        }
        return Map.of("name", FolderFiles.add(caller, params.text(NAME.name()), content));
    }
}
