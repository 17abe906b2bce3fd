package org.svarkit.data;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.data.table.Cells;
import org.svarkit.data.table.Limits;
import org.svarkit.data.table.Notes;
import org.svarkit.data.table.RowSource;
import org.svarkit.data.table.Stamp;
import org.svarkit.data.table.TableOptions;
import org.svarkit.data.table.Tables;

/** The contents of a gretl file, collected element by element. */
final class GretlFile {
    private static final int LARGEST = 64 << 20;

    private final Map<String, String> attributes = new HashMap<>();
    private final List<String> names = new ArrayList<>();
    private final List<String> labels = new ArrayList<>();
    private final List<double[]> rows = new ArrayList<>();

    private GretlFile() {}

    static Dataset read(Path file, Notes notes) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty("jdk.xml.maxElementDepth", "64");
        GretlFile contents = new GretlFile();
        try {
            XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(text(file)));
            while (xml.hasNext()) {
                if (xml.next() == XMLStreamConstants.START_ELEMENT) {
                    contents.add(xml);
                }
            }
        } catch (XMLStreamException | MissingResourceException malformed) {
            // The JDK's parser throws the second when it lacks the words for a fault in a DOCTYPE.
            throw new InputException("it is not a sound gretl file ("
                    + String.valueOf(malformed.getMessage()).replace('\n', ' ') + "). Save it again from gretl.");
        }
        return contents.toDataset(notes);
    }

    /** Names and numbers are ASCII in gretl, so the encoding of the descriptions does not matter. */
    private static String text(Path file) throws IOException {
        try (InputStream stream = new BufferedInputStream(Files.newInputStream(file))) {
            stream.mark(2);
            boolean packed = stream.read() == 0x1F && stream.read() == 0x8B;
            stream.reset();
            try (InputStream plain = packed ? new GZIPInputStream(stream) : stream) {
                byte[] bytes = plain.readNBytes(LARGEST + 1);
                if (bytes.length > LARGEST) {
                    throw new InputException(
                            "it unpacks to more than 64 MiB, the limit for a gretl file. Save it as CSV.");
                }
                return new String(bytes, StandardCharsets.ISO_8859_1).replaceFirst("^ï»¿", "");
            }
        }
    }

    private void add(XMLStreamReader xml) throws XMLStreamException {
        if (xml.getLocalName().equals("gretldata")) {
            IntStream.range(0, xml.getAttributeCount())
                    .forEach(i -> attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i)));
        } else if (xml.getLocalName().equals("variable") && rows.isEmpty()) {
            Limits.requireTable(1, names.size() + 1L);
            names.add(Objects.requireNonNullElse(xml.getAttributeValue(null, "name"), ""));
        } else if (xml.getLocalName().equals("obs")) {
            Limits.requireTable(rows.size() + 1L, 2L * names.size());
            labels.add(Objects.requireNonNullElse(xml.getAttributeValue(null, "label"), ""));
            int line = xml.getLocation().getLineNumber();
            String[] cells = xml.getElementText().strip().split("\\s+", names.size() + 1);
            if (cells.length != names.size()) {
                throw new InputException("line " + line + " does not have one value for each of the " + names.size()
                        + " series. Save the file again from gretl.");
            }
            double[] values = new double[cells.length];
            for (int j = 0; j < values.length; j++) {
                values[j] = Cells.number(cells[j], TableOptions.Decimal.POINT);
                if (Double.isNaN(values[j]) && !Cells.isMissing(cells[j])) {
                    throw new InputException("line " + line + ", series " + Notes.quoted(names.get(j)) + ": "
                            + Notes.quoted(cells[j]) + " is not a number.");
                }
            }
            rows.add(values);
        }
    }

    private Dataset toDataset(Notes notes) throws IOException {
        if (rows.isEmpty()) {
            throw new InputException("it has no observations. If it is a binary gretl file, save it as .gdt or CSV.");
        }
        String type = attributes.getOrDefault("type", "cross-section");
        if (type.startsWith("stacked")) {
            throw new InputException(
                    "it holds a panel. Save it from gretl as CSV, with a column of dates and one of names.");
        }
        if (type.equals("time-series") && labels.stream().allMatch(Stamp::isDate)) {
            List<List<Object>> table = new ArrayList<>(List.of(
                    Stream.<Object>concat(Stream.of("date"), names.stream()).toList()));
            for (int i = 0; i < rows.size(); i++) {
                table.add(Stream.<Object>concat(
                                Stream.of(labels.get(i)),
                                Arrays.stream(rows.get(i)).mapToObj(value -> Double.isNaN(value) ? "" : value))
                        .toList());
            }
            Dataset data = Tables.read(RowSource.of(table), TableOptions.withDateColumn("date"), notes);
            return Dataset.of(
                    data.dates(),
                    data.series().stream().map(series -> series.from(null)).toList());
        }
        Timeline dates = type.equals("time-series") ? dates(notes) : Timeline.from(Period.row(1), rows.size());
        return Dataset.of(
                dates,
                IntStream.range(0, names.size())
                        .mapToObj(j -> Series.of(names.get(j), dates, row -> rows.get(row)[j]))
                        .toList());
    }

    private Timeline dates(Notes notes) {
        String frequency = attributes.getOrDefault("frequency", "1");
        String start = attributes.getOrDefault("startobs", "1");
        Optional<Period> first =
                Period.parse(start.replace('/', '-').replaceFirst("[:.]", frequency.equals("4") ? "Q" : "-"));
        if (first.isPresent()
                && first.get().frequency() == Frequency.DAILY
                && Set.of("5", "6", "7", "52").contains(frequency)) {
            int perWeek = Integer.parseInt(frequency);
            return Timeline.covering(Stream.iterate(
                            LocalDate.ofEpochDay(first.get().ordinal()), day -> day.plusDays(perWeek == 52 ? 7 : 1))
                    .filter(day -> day.getDayOfWeek().getValue() <= perWeek)
                    .limit(rows.size())
                    .map(Period::day)
                    .toList());
        }
        boolean isCalendar = first.isPresent()
                && first.get().frequency() != Frequency.DAILY
                && first.get().ordinal() >= 1000
                && frequency.equals(Integer.toString(first.get().frequency().seasons()));
        if (!isCalendar && !start.equals("1")) {
            notes.warn(
                    "dates-dropped",
                    "its dates, from " + Notes.quoted(start) + " with frequency " + Notes.quoted(frequency)
                            + ", are not years, quarters, months or days, so its rows are numbered. To keep dates, save it as CSV with a column of them.");
        }
        return Timeline.from(isCalendar ? first.orElseThrow() : Period.row(1), rows.size());
    }
}
