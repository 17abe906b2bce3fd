package org.svarkit.itests.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.svarkit.fixtures.Places;

/** The README, or a page of docs/. */
record Page(Path file) {
    private static final Pattern FENCED = Pattern.compile("(?ms)^ *(```|~~~)([^\\n]*)\\n(.*?)^ *\\1 *$");

    record Block(String language, String text) {}

    static List<Page> all() throws IOException {
        try (Stream<Path> docs = Files.walk(Places.root().resolve("docs"))) {
            return Stream.concat(
                            Stream.of(Places.root().resolve("README.md")),
                            docs.filter(file -> file.toString().endsWith(".md")).sorted())
                    .map(Page::new)
                    .toList();
        }
    }

    String name() {
        return file.getFileName().toString();
    }

    List<Block> blocks() {
        return FENCED.matcher(Places.read(file))
                .results()
                .map(block -> new Block(block.group(2).strip(), block.group(3).stripIndent()))
                .toList();
    }

    /** The first group of each match outside the fenced blocks. */
    List<String> inProse(String pattern) {
        return Pattern.compile(pattern)
                .matcher(FENCED.matcher(Places.read(file)).replaceAll(""))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    List<String> inlineCode() {
        return inProse("`([^`]+)`");
    }

    @Override
    public String toString() {
        return name();
    }
}
