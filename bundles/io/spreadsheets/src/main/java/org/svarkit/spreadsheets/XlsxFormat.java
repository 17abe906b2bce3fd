package org.svarkit.spreadsheets;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.svarkit.api.Cancellation;
import org.svarkit.api.data.WorkbookDecoder;

/** Office Open XML workbooks (ECMA-376, part 1, section 18), with everything left out that the standard makes optional. */
final class XlsxFormat implements WorkbookDecoder {

    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    /** @param links each sheet's relationship */
    private record Workbook(String part, List<String> sheets, List<String> links, boolean from1904) {}

    @Override
    public List<String> sheets(Path file) throws IOException {
        try (XlsxPackage parts = new XlsxPackage(file)) {
            return workbook(parts).sheets();
        }
    }

    @Override
    public boolean countsFrom1904(Path file) throws IOException {
        try (XlsxPackage parts = new XlsxPackage(file)) {
            return workbook(parts).from1904();
        }
    }

    @Override
    public List<List<Object>> rows(Path file, int sheet) throws IOException {
        try (XlsxPackage parts = new XlsxPackage(file)) {
            Workbook workbook = workbook(parts);
            String part = parts.relationships(workbook.part()).stream()
                    .filter(link -> link.id().equals(workbook.links().get(sheet)))
                    .findFirst()
                    .orElseThrow(() -> new IOException("a sheet has no part"))
                    .part();
            Sheet cells = new Sheet(strings(parts, workbook), dateStyles(parts, workbook), workbook.from1904());
            parts.walk(part, cells);
            return cells.grid.rows();
        }
    }

    private static Workbook workbook(XlsxPackage parts) throws IOException {
        String part = parts.related("", "officeDocument", "xl/workbook.xml")
                .orElseThrow(() -> new IOException("no workbook inside"));
        List<String> sheets = new ArrayList<>();
        List<String> links = new ArrayList<>();
        List<String> systems = new ArrayList<>();
        parts.walk(part, (element, xml) -> {
            if (element.equals("sheet")) {
                sheets.add(XlsxPackage.attribute(xml, "name"));
                links.add(XlsxPackage.attribute(xml, "id"));
            } else if (element.equals("workbookPr")) {
                systems.add(XlsxPackage.attribute(xml, "date1904"));
            }
        });
        return new Workbook(part, sheets, links, systems.contains("1") || systems.contains("true"));
    }

    private static List<String> strings(XlsxPackage parts, Workbook workbook) throws IOException {
        List<String> strings = new ArrayList<>();
        Optional<String> part = parts.related(workbook.part(), "sharedStrings", "xl/sharedStrings.xml");
        if (part.isPresent()) {
            parts.walk(part.get(), (element, xml) -> {
                if (element.equals("si")) {
                    strings.add(text(xml));
                }
            });
        }
        return strings;
    }

    /** For each style of a cell, whether it shows a date. */
    private static List<Boolean> dateStyles(XlsxPackage parts, Workbook workbook) throws IOException {
        Map<String, String> formats = new HashMap<>();
        List<Boolean> dates = new ArrayList<>();
        Optional<String> part = parts.related(workbook.part(), "styles", "xl/styles.xml");
        if (part.isPresent()) {
            parts.walk(part.get(), (element, xml) -> {
                if (element.equals("numFmt")) {
                    formats.putIfAbsent(
                            XlsxPackage.attribute(xml, "numFmtId"), XlsxPackage.attribute(xml, "formatCode"));
                }
                while (element.equals("cellXfs") && nextInside(xml, element)) {
                    if (xml.getLocalName().equals("xf")) {
                        String id = XlsxPackage.attribute(xml, "numFmtId");
                        dates.add(!id.isEmpty() && SheetCells.showsDate(Integer.parseInt(id), formats.get(id)));
                    }
                }
            });
        }
        return dates;
    }

    /** Moves to the start of the next element, unless the parent ends first. */
    private static boolean nextInside(XMLStreamReader xml, String parent) throws XMLStreamException {
        while (xml.next() != XMLStreamConstants.START_ELEMENT) {
            if (xml.isEndElement() && xml.getLocalName().equals(parent)) {
                return false;
            }
        }
        return true;
    }

    /** The runs of a text joined, without their phonetic readings. */
    private static String text(XMLStreamReader xml) throws XMLStreamException {
        String parent = xml.getLocalName();
        StringBuilder text = new StringBuilder();
        boolean phonetic = false;
        while (nextInside(xml, parent)) {
            phonetic |= xml.getLocalName().equals("rPh");
            if (!phonetic && xml.getLocalName().equals("t")) {
                text.append(xml.getElementText());
            }
        }
        return ESCAPE.matcher(text)
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }

    /** Collects the cells of a sheet. A row or cell without an address follows the one before. */
    private static final class Sheet implements XlsxPackage.Visitor {

        private final SheetCells grid = new SheetCells();
        private final List<String> strings;
        private final List<Boolean> dateStyles;
        private final boolean from1904;
        private int row = -1;
        private int column = -1;

        Sheet(List<String> strings, List<Boolean> dateStyles, boolean from1904) {
            this.strings = strings;
            this.dateStyles = dateStyles;
            this.from1904 = from1904;
        }

        @Override
        public void visit(String element, XMLStreamReader xml) throws XMLStreamException {
            while (element.equals("sheetData") && nextInside(xml, element)) {
                readRowOrCell(xml.getLocalName(), xml);
            }
        }

        private void readRowOrCell(String element, XMLStreamReader xml) throws XMLStreamException {
            String address = XlsxPackage.attribute(xml, "r");
            if (element.equals("row")) {
                row = address.isEmpty() ? row + 1 : Integer.parseInt(address) - 1;
                column = -1;
            } else if (element.equals("c")) {
                column++;
                if (!address.isEmpty()) {
                    int letters = 0;
                    Cancellation.count(100);
                    for (column = -1; Character.isLetter(address.charAt(letters)); letters++) {
                        column = Math.multiplyExact(26, column + 1)
                                + Character.toUpperCase(address.charAt(letters))
                                - 'A';
                    }
                    row = Integer.parseInt(address.substring(letters)) - 1;
                }
                grid.put(row, column, value(xml));
            }
        }

        /** A formula counts with the value that was saved with it. */
        private Object value(XMLStreamReader xml) throws XMLStreamException {
            String type = XlsxPackage.attribute(xml, "t");
            String style = XlsxPackage.attribute(xml, "s");
            String saved = "";
            String formula = "";
            while (nextInside(xml, "c")) {
                if (xml.getLocalName().equals("v")) {
                    saved = xml.getElementText().strip();
                } else if (xml.getLocalName().equals("is")) {
                    saved = text(xml);
                } else if (xml.getLocalName().equals("f")) {
                    formula = "=" + xml.getElementText();
                }
            }
            if (saved.isEmpty()) {
                return type.equals("str") ? "" : formula;
            }
            return switch (type) {
                case "s" -> strings.get(Integer.parseInt(saved));
                case "b" -> saved.equals("1") || saved.equals("true") ? 1.0 : 0.0;
                case "d" -> saved.replaceFirst("(?<=\\d)T.*", "");
                case "", "n" -> number(Double.parseDouble(saved), style.isEmpty() ? 0 : Integer.parseInt(style));
                default -> saved;
            };
        }

        private Object number(double number, int style) {
            return style < dateStyles.size() && dateStyles.get(style)
                    ? SheetCells.day(number, from1904)
                    : (Object) number;
        }
    }
}
