package org.svarkit.itests.manual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.svarkit.fixtures.Places;
import org.svarkit.itests.harness.Launch;

/** The commands and snippets of the README and of docs/ run. */
class SnippetsIT {
    /** What is not run, by a part of its text, with the reason. In a block of commands it is only that line. */
    private static final Map<String, String> NOT_RUN = Map.of(
            "--master spark://head:7077",
            "there is no such host; SparkIT starts a cluster of its own",
            "<artifactId>svarkit-embedded",
            "OneDependencyIT and itests/embedding build such a host",
            "svar workbench examples",
            "it stays until it is stopped; WorkbenchIT runs it",
            "file ─ DataReader ─",
            "a diagram");

    /** ClientsIT runs the blocks in these languages, with the installed packages. */
    private static final Set<String> OF_CLIENTS = Set.of("python", "r");

    private static final Pattern TOP_LEVEL_KEY =
            Pattern.compile("\"(model|identification|inference|outputs|exports|sweep)\": ");

    static List<Page> pages() throws IOException {
        return Page.all();
    }

    private static boolean isRun(String text) {
        return NOT_RUN.keySet().stream().noneMatch(text::contains);
    }

    @ParameterizedTest
    @MethodSource("pages")
    void aReaderCanFollow(Page page) throws IOException {
        Reader reader = new Reader(page);
        for (String code : page.inlineCode()) {
            if (TOP_LEVEL_KEY.matcher(code).lookingAt()) {
                reader.json(code);
            }
        }
        for (Page.Block block : page.blocks()) {
            if (block.language().equals("sh")) {
                reader.follow(new Page.Block(
                        "sh", block.text().lines().filter(SnippetsIT::isRun).collect(Collectors.joining("\n"))));
            } else if (isRun(block.text()) && !OF_CLIENTS.contains(block.language())) {
                reader.follow(block);
            }
        }
        reader.finish();
    }

    @Test
    void anUnknownBlockAFailedCommandAndAWrongOutputAllFail() throws IOException {
        Page page = new Page(Places.write(Places.scratch().resolve("new.md"), """
                ```julia
                1 + 1
                ```
                ```sh
                false
                true
                ```
                ```text
                never printed
                ```
                """));
        Reader reader = new Reader(page);
        assertEquals(3, page.blocks().size());
        page.blocks().forEach(block -> assertThrows(AssertionError.class, () -> reader.follow(block)));
    }

    @Test
    void eachExceptionIsNeededOnce() throws IOException {
        List<Page.Block> blocks =
                pages().stream().flatMap(page -> page.blocks().stream()).toList();
        NOT_RUN.forEach((text, reason) -> assertEquals(
                1, blocks.stream().filter(block -> block.text().contains(text)).count(), reason));
    }

    /** Commands within a sentence have placeholders, so only their names and flags can be checked. */
    @Test
    void commandsInSentencesExist() throws IOException {
        Map<String, String> help = new HashMap<>();
        for (Page page : pages()) {
            for (String code : page.inlineCode()) {
                List<String> words = List.of(code.split("\\s+"));
                if (words.size() > 1 && words.get(0).matches("(\\./|bin/)?svar")) {
                    String usage = help.computeIfAbsent(
                            words.get(1),
                            command ->
                                    Launch.svar(command, "--help").assertDone().out());
                    words.stream()
                            .filter(word -> word.startsWith("--"))
                            .forEach(flag -> assertTrue(usage.contains(flag), page + ": " + code));
                }
            }
        }
        assertTrue(help.containsKey("run"));
    }
}
