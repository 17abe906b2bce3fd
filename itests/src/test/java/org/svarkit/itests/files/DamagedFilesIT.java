package org.svarkit.itests.files;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Product.assertRefused;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.DataFile;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.itests.harness.Launch;

/** Any input gives a result or a refusal in the user's terms, and input past the limits is refused. */
class DamagedFilesIT {

    /** Changes a sound file in a few places, from many seeds. */
    private static void damage(byte[] sound, int trials, Consumer<byte[]> read) {
        int refused = 0;
        for (int seed = 0; seed < trials; seed++) {
            String text = Fuzzing.damaged(sound, seed);
            refused += isRefused(read, text) ? 1 : 0;
        }
        assertTrue(refused > 0, "no damage was noticed");
    }

    private static boolean isRefused(Consumer<byte[]> read, String text) {
        try {
            read.accept(text.getBytes(StandardCharsets.ISO_8859_1));
            return false;
        } catch (InputException refusal) {
            return true;
        } catch (RuntimeException crash) {
            throw new AssertionError(crash + " on:\n" + text.substring(0, Math.min(text.length(), 400)), crash);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "fred-UNRATE.csv",
                "ecb-hicp-excerpt.csv",
                "realgnp.txt",
                "bea-nipa-table-1.1.9.csv",
                "e1.dat",
                "IS-LM.gdt",
                "macrodata.dta",
                "SW2001_Data.xlsx",
                "fred-norway-gdp.xls"
            })
    void aDamagedFileIsReadOrRefused(String name) throws IOException {
        byte[] bytes = DataFile.published(name).bytes();
        byte[] sound = name.endsWith(".gdt")
                ? new GZIPInputStream(
                                Files.newInputStream(DataFile.published(name).path()))
                        .readAllBytes()
                : bytes;

        damage(sound, 80, damaged -> DataFile.of(name, damaged).read());
    }

    @Test
    void anyJumbleOfCellsIsReadOrRefused() {
        SplittableRandom random = new SplittableRandom(4);
        long refused = IntStream.range(0, 1500)
                .mapToObj(trial -> random.ints(random.nextInt(30), 0, Fuzzing.PIECES.length - 1)
                        .mapToObj(i ->
                                Fuzzing.PIECES[i] + List.of(",", ",", "\n", "").get(random.nextInt(4)))
                        .collect(Collectors.joining()))
                .filter(text ->
                        isRefused(bytes -> DataFile.of("jumble.csv", bytes).read(), text))
                .count();

        assertTrue(refused > 0 && refused < 1500, refused + " refused");
    }

    @Test
    void damagedJsonIsReadOrRefused() {
        Path folder = Places.scratch();
        Analysis analysis = Product.analysis(
                "{\"data\": {\"series\": {\"z\": \"2 * lag(y1, 1)\"}}, \"model\": {\"method\": \"var\", \"variables\": [\"y1\"], \"lags\": 1}, \"outputs\": [\"forecast\"]}");
        Dataset data = Simulated.random(1, 1, 20);
        Product.runner().export(Product.run(analysis, data), folder);

        damage(
                Product.runner().format(analysis).getBytes(StandardCharsets.UTF_8),
                300,
                bytes -> Product.runner()
                        .check(RunRequest.of(Product.runner()
                                        .read(DataFile.of("a.json", bytes).path()))
                                .withData(data)));
        damage(
                new DataFile(folder.resolve("results.json")).bytes(),
                300,
                bytes -> Product.runner()
                        .load(DataFile.of("results.json", bytes).path().getParent()));
    }

    /** Built by the layout in Stata's manual: a quarterly date and a double with one missing value, big-endian. */
    @Test
    void stataFormat118IsReadAndItsDamageRefused() {
        ByteBuffer file = ByteBuffer.allocate(1200).order(ByteOrder.BIG_ENDIAN);
        BiConsumer<String, Integer> put = (text, width) ->
                file.put(Arrays.copyOf(text.getBytes(StandardCharsets.UTF_8), Math.max(width, text.length())));
        put.accept(
                "<stata_dta><header><release>118</release><byteorder>MSF</byteorder><K>\0\2</K><N>\0\0\0\0\0\0\0\2</N><label>\0\0</label><timestamp>\0</timestamp></header><map>",
                0);
        int map = file.position();
        put.accept("", 14 * 8);
        put.accept("</map><variable_types>", 0);
        file.putShort((short) 65529).putShort((short) 65526);
        put.accept("</variable_types><varnames>", 0);
        List.of("t", "größe").forEach(name -> put.accept(name, 129));
        file.putLong(map + 5 * 8, file.position());
        put.accept("<formats>", 0);
        List.of("%tq", "%9.0g").forEach(format -> put.accept(format, 57));
        file.putLong(map + 9 * 8, file.position());
        put.accept("<data>", 0);
        file.putShort((short) -1).putDouble(2.5).putShort((short) 0).putLong(0x7FE0000000000000L);

        assertEquals(
                Dataset.of(
                        Period.quarter(1959, 4),
                        List.of("größe"),
                        Matrix.of(2, 1, (t, j) -> t == 0 ? 2.5 : Double.NaN)),
                DataFile.of("new.dta", file.array()).read());
        damage(file.array(), 200, damaged -> DataFile.of("new.dta", damaged).read());
    }

    @Test
    void noExternalEntityIsResolved() throws IOException {
        String doctype =
                "<!DOCTYPE d [<!ENTITY x SYSTEM \"" + DataFile.of("42").path().toUri() + "\">]>";
        String gretl = "<gretldata><variable name=\"a\"/><obs>%s</obs></gretldata>";

        assertEquals(
                7, DataFile.of(doctype + gretl.formatted("7")).read().get("a").get(0));
        assertRefused(DataFile.of(doctype + gretl.formatted("&x;"))::read, "not a sound gretl file");
        assertEquals(7, workbook("", "7").read().get("y1").get(1));
        assertRefused(workbook(doctype, "&x;")::read, "not a workbook that can be read");
    }

    private static DataFile workbook(String prologue, String cell) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> part : Map.of(
                            "[Content_Types].xml",
                                    "<Types>"
                                            + Stream.of("sheet.main workbook", "styles styles")
                                                    .map(kind ->
                                                            "<Override ContentType=\"application/vnd.openxmlformats-officedocument.spreadsheetml.%s+xml\" PartName=\"/xl/%s.xml\"/>"
                                                                    .formatted((Object[]) kind.split(" ")))
                                                    .collect(Collectors.joining())
                                            + "</Types>",
                            "xl/workbook.xml",
                                    "<workbook xmlns:r=\"http://schemas.openxmlformats.org/officeDocument/2006/relationships\"><sheets><sheet name=\"S\" sheetId=\"1\" r:id=\"a\"/></sheets></workbook>",
                            "xl/_rels/workbook.xml.rels",
                                    "<Relationships><Relationship Id=\"a\" Target=\"worksheets/s.xml\"/></Relationships>",
                            "xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId=\"0\"/></cellXfs></styleSheet>",
                            "xl/worksheets/s.xml",
                                    prologue
                                            + "<worksheet><sheetData><row r=\"1\"><c r=\"A1\"><v>1</v></c></row><row r=\"2\"><c r=\"A2\"><v>"
                                            + cell + "</v></c></row></sheetData></worksheet>")
                    .entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return DataFile.of("book.xlsx", bytes.toByteArray());
    }

    @Test
    void inputPastTheLimitsIsRefusedInASmallHeap() throws IOException {
        Path folder = Places.scratch();
        byte[] mebibyte = new byte[1 << 20];
        try (RandomAccessFile huge =
                        new RandomAccessFile(folder.resolve("huge.csv").toFile(), "rw");
                ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("packed.xlsx")));
                OutputStream gzip = new GZIPOutputStream(Files.newOutputStream(folder.resolve("packed.gdt")))) {
            huge.setLength((1L << 30) + 1);
            zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
            for (int i = 0; i < 65; i++) {
                zip.write(mebibyte);
                gzip.write(mebibyte);
            }
        }
        Places.write(folder.resolve("span.csv"), "obs,a\n1,1\n99999999,2\n");

        Map.of("huge.csv", "1 GiB", "packed.xlsx", "64 MiB", "packed.gdt", "64 MiB", "span.csv", "1,000,000")
                .forEach((name, limit) -> {
                    ProcessBuilder command = Launch.launcher("data", folder.resolve(name));
                    command.environment().put("JAVA_OPTS", "-Xmx512m");
                    Launch.of(command).assertRefused(name, limit);
                });
        Files.delete(folder.resolve("huge.csv"));
    }
}
