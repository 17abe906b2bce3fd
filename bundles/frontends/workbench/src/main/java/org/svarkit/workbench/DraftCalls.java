package org.svarkit.workbench;

import static org.svarkit.api.service.Call.Parameter.optional;
import static org.svarkit.api.service.Call.Parameter.required;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.svarkit.api.service.Call;
import org.svarkit.api.service.Caller;
import org.svarkit.api.service.Params;

/** Keeps unsaved work in a hidden subfolder, where it outlasts the page, the browser and the server. */
final class DraftCalls {
    private static final String FOLDER = ".svarkit-drafts";

    private DraftCalls() {}

    static List<Call> calls() {
        return List.of(
                new Call(
                        "workbench-drafts",
                        "The drafts that were kept.",
                        List.of(),
                        (params, caller) -> Map.of("drafts", read(caller))),
                new Call(
                        "workbench-draft",
                        "Keeps or drops the draft of an analysis file.",
                        List.of(
                                required("name", Call.Type.STRING, "The file's path in the folder."),
                                optional("draft", Call.Type.STRING, "Any text. Without it the draft is dropped.")),
                        DraftCalls::write));
    }

    private static List<String> read(Caller caller) {
        String[] names =
                Objects.requireNonNullElse(caller.resolve("", FOLDER).toFile().list(), new String[0]);
        return Stream.of(names)
                .filter(name -> name.endsWith(".draft"))
                .map(name -> FolderFiles.trying(name, () -> Files.readString(caller.resolve("", FOLDER + "/" + name))))
                .toList();
    }

    private static Object write(Params params, Caller caller) {
        Path file = caller.resolve(
                "name",
                FOLDER + "/" + FolderFiles.version(params.text("name").getBytes(StandardCharsets.UTF_8)) + ".draft");
        return FolderFiles.trying("The draft", () -> {
            if (params.findText("draft").isPresent()) {
                FolderFiles.replace(file, params.text("draft").getBytes(StandardCharsets.UTF_8));
            } else {
                Files.deleteIfExists(file);
            }
            return Map.of();
        });
    }
}
