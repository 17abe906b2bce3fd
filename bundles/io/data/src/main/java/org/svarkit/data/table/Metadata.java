package org.svarkit.data.table;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The rows in which a publisher describes each series, above the dates.
 *
 * @param codes the row with the series' codes
 * @param column where the rows have their captions, and the data their dates
 * @param end the position of the first row of data
 */
record Metadata(Row codes, int column, int end) {

    private static final Pattern CODE_CAPTION =
            Pattern.compile("cdid|series(id|code|key)|sourcekey|mnemonic|code|ticker|vector");
    private static final Pattern TITLE_CAPTION = Pattern.compile("(series)?(title|name)|.*description");
    private static final Pattern CODE = Pattern.compile("[A-Z][A-Z0-9_.:@-]{3,}");

    /** A row of codes is captioned as one, or it holds codes alone and opens several rows of which none heads the dates. */
    static Optional<Metadata> find(List<Row> head) {
        for (int i = 0; i < head.size(); i++) {
            Row row = head.get(i);
            int filled = IntStream.range(0, row.width())
                    .filter(at -> !row.text(at).isEmpty())
                    .findFirst()
                    .orElse(0);
            boolean captioned =
                    CODE_CAPTION.matcher(Headings.plain(row.text(filled))).matches();
            int column = captioned ? filled : 0;
            List<String> codes = IntStream.range(column + 1, row.width())
                    .mapToObj(row::text)
                    .filter(text -> !text.isEmpty())
                    .toList();
            if (isDate(row.text(column))) {
                break;
            }
            if (codes.isEmpty()
                    || !(captioned || codes.stream().allMatch(CODE.asMatchPredicate()))
                    || codes.stream().anyMatch(code -> Headings.isDate(code) || Stamp.isDate(code))
                    || NumericDates.areRegular(codes)) {
                continue;
            }
            int end = IntStream.range(i + 1, head.size())
                    .filter(at -> isDate(head.get(at).text(column)))
                    .findFirst()
                    .orElse(-1);
            if (end > 1
                    && head.subList(i + 1, end).stream().allMatch(between -> isCaption(between.text(column)))
                    && (captioned || opensBlock(head, i, end))) {
                return Optional.of(new Metadata(row, column, end));
            }
        }
        return Optional.empty();
    }

    private static boolean opensBlock(List<Row> head, int first, int end) {
        return end - first > 2
                && head.subList(0, first).stream().allMatch(row -> row.width() < 2)
                && head.subList(first, end).stream().noneMatch(row -> Headings.isDate(row.text(0)));
    }

    private static boolean isDate(String text) {
        String date = Flags.date(text);
        return Stamp.isDate(date) || (NumericDates.isNumber(date) && date.length() >= 4);
    }

    /** Words, which cannot be a mistyped date. */
    static boolean isCaption(String text) {
        return text.chars().noneMatch(Character::isDigit)
                || text.chars().filter(Character::isLetter).count() > 9;
    }

    /** The row of the series' titles: one captioned so, or else the first other one without a caption. */
    static Optional<Row> titles(List<Row> above, Row header, int column) {
        List<Row> others = above.stream()
                .filter(row -> row.line() != header.line() && row.width() > column + 1)
                .toList();
        boolean coded = IntStream.range(column + 1, header.width())
                .mapToObj(header::text)
                .allMatch(CODE.asMatchPredicate());
        return others.stream()
                .filter(row ->
                        TITLE_CAPTION.matcher(Headings.plain(row.text(column))).matches())
                .findFirst()
                .or(() -> others.stream()
                        .filter(row -> coded
                                && others.size() > 1
                                && (row.text(column).isEmpty() || Headings.isDate(row.text(column))))
                        .findFirst());
    }
}
