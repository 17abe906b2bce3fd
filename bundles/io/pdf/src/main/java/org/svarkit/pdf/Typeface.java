package org.svarkit.pdf;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TTFSubsetter;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.svarkit.api.InputException;
import org.svarkit.common.chart.Mark;
import org.svarkit.common.chart.Theme;

/** The font of a figure's files: the theme's, or Liberation Sans. It never comes from the machine. */
final class Typeface {
    private static final String SHIPPED = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";

    private final TrueTypeFont font;
    private final CmapLookup letters;

    Typeface(Theme theme) throws IOException {
        Optional<Path> file = theme.fontFile();
        try (InputStream stream = file.isPresent()
                ? Files.newInputStream(file.get())
                : Objects.requireNonNull(PDDocument.class.getResourceAsStream(SHIPPED))) {
            font = new TTFParser().parse(new RandomAccessReadBuffer(stream.readAllBytes()));
            letters = font.getUnicodeCmapLookup();
        } catch (IOException damaged) {
            throw new InputException(
                    "theme.font_file",
                    file.map(Path::toString).orElse("the font") + " cannot be read as a TrueType font ("
                            + damaged.getMessage() + "). Give a .ttf file.");
        }
    }

    TrueTypeFont font() {
        return font;
    }

    /** A letter that the font lacks is shown by its code, so that names stay distinct. */
    String printable(String text) {
        return text.codePoints()
                .mapToObj(letter -> letters.getGlyphId(letter) != 0
                        ? Character.toString(letter)
                        : letter == '−'
                                ? "-"
                                : Character.isWhitespace(letter) ? " " : String.format(Locale.ROOT, "[U+%04X]", letter))
                .collect(Collectors.joining());
    }

    double width(String text, double size) {
        try {
            double sum = 0;
            for (int letter : text.codePoints().toArray()) {
                sum += font.getAdvanceWidth(letters.getGlyphId(letter));
            }
            return sum * size / font.getUnitsPerEm();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The room that the layout left for a label, if this font needs more; else 0. */
    double squeezed(Mark.Label label, String text) {
        double room = label.lettering().width(label.text());
        return width(text, label.lettering().size()) > 1.01 * room ? room : 0;
    }

    /** A font of just the letters in these marks. */
    byte[] subset(List<Mark> marks) throws IOException {
        TTFSubsetter subsetter = new TTFSubsetter(
                font,
                List.of(
                        "cmap", "glyf", "head", "hhea", "hmtx", "loca", "maxp", "name", "OS/2", "post", "cvt ", "fpgm",
                        "prep"));
        subsetter.add(' ');
        addLetters(marks, subsetter);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        subsetter.writeToStream(bytes);
        return bytes.toByteArray();
    }

    private static void addLetters(List<Mark> marks, TTFSubsetter subsetter) {
        for (Mark mark : marks) {
            if (mark instanceof Mark.Label label) {
                label.text().codePoints().filter(Character::isBmpCodePoint).forEach(subsetter::add);
            } else if (mark instanceof Mark.Group group) {
                addLetters(group.marks(), subsetter);
            }
        }
    }
}
