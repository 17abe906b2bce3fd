package org.svarkit.itests.files;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.DataFile;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.itests.harness.Launch;

/** The files of a result, and the folder that holds them. */
class ExportsIT {
    private static Map<String, String> contents(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(Files::isRegularFile)
                    .collect(Collectors.toMap(file -> file.getFileName().toString(), Places::read));
        }
    }

    private static Path exported(Results results) {
        Path folder = Places.scratch();
        Product.runner().export(results, folder);
        return folder;
    }

    @Test
    void storedResultsGiveTheSameFilesAgain() throws IOException {
        for (Results results : List.of(
                Gallery.results(),
                Product.run(
                        Product.runner().read(Places.example("monetary.json")).with("inference.draws", 100)))) {
            Path first = exported(results);

            assertEquals(contents(first), contents(exported(Product.runner().load(first))));
        }
    }

    @Test
    void textStaysTextInEveryFormat() throws Exception {
        Path folder = exported(Gallery.results());

        assertEquals(
                "",
                Launch.svar("report", folder, "--export", "pdf,xlsx", "--export", "latex")
                        .assertDone()
                        .err());

        var svg = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("gallery.weak.svg").toFile());
        assertEquals(Gallery.HOSTILE, svg.getElementsByTagName("text").item(0).getTextContent());
        assertTrue(Places.read(folder.resolve("gallery.weak.csv")).contains("\n\"'=1+1"));
        String latex = Places.read(folder.resolve("gallery.table.tex"));
        assertTrue(latex.contains("\\&\\textbackslash{}input\\{x\\}\\%") && !latex.contains("\\input"), latex);
        assertTrue(latex.contains("$(-\\infty, -0.25] \\cup [0.5, \\infty)$"), latex);
        try (PDDocument pdf = Loader.loadPDF(folder.resolve("gallery.weak.pdf").toFile())) {
            String text = new PDFTextStripper().getText(pdf);
            assertTrue(
                    text.contains(Gallery.HOSTILE) && text.contains("90% band") && text.contains("without bound"),
                    text);
        }
        try (ZipFile workbook = new ZipFile(folder.resolve("results.xlsx").toFile())) {
            for (var part : Collections.list(workbook.entries())) {
                assertFalse(
                        new String(workbook.getInputStream(part).readAllBytes(), StandardCharsets.UTF_8)
                                .matches("(?s).*<(f|img)[ >].*"),
                        part.getName());
            }
        }
        Series prices = new DataFile(folder.resolve("results.xlsx"))
                .read("\"sheet\": 2, \"date_column\": \"horizon\", \"missing\": [\"Inf\"]")
                .get("prices.value");
        assertArrayEquals(
                Arrays.copyOfRange(
                        Gallery.results().array("outputs/gallery/weak").toArray(), 12, 24),
                prices.toArray());
    }

    @Test
    void aFullDiskLeavesTheEarlierResults() throws IOException {
        Path folder = exported(Gallery.results());
        Map<String, String> earlier = contents(folder);

        // A limit on the size of files fails a write as a full disk does.
        Launch.of(Launch.command(
                        "sh",
                        "-c",
                        "ulimit -f 100; SVARKIT_ARCHIVE=off exec \"$@\"",
                        "sh",
                        Places.installation().resolve("bin/svar"),
                        "run",
                        Places.example("monetary.json"),
                        "--set",
                        "inference.draws=50",
                        "--out",
                        folder))
                .assertRefused("cannot be written");

        assertEquals(earlier, contents(folder));
        assertFalse(Files.exists(folder.resolve(".svarkit/work")));
    }

    @Test
    void filesThatAreNotOursAreKept() throws IOException {
        Path folder = exported(Gallery.results());
        Path edited = Places.write(folder.resolve("gallery.weak.csv"), "edited");
        Path outside = Places.write(Places.scratch().resolve("outside"), "");
        Files.writeString(
                folder.resolve(".svarkit/files"),
                "0:0 " + folder.relativize(outside) + "\n0:0 " + outside + "\n",
                StandardOpenOption.APPEND);
        Path own = Places.write(folder.resolve("gallery.estimate.csv"), "mine");
        Map<String, String> earlier = contents(folder);

        Product.assertRefused(
                () -> Product.runner().export(Gallery.large(), folder), "gallery.estimate.csv", "new-results");

        assertEquals(earlier, contents(folder));
        Files.delete(own);
        Product.runner().export(Gallery.large(), folder);
        assertEquals(
                Places.read(folder.resolve("new-results/results.json")), Places.read(folder.resolve("results.json")));
        assertEquals("edited", Places.read(edited));
        assertTrue(Files.exists(outside));
        assertFalse(Files.exists(folder.resolve("gallery.weak.svg")));
    }
}
