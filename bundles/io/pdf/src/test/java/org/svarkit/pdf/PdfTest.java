package org.svarkit.pdf;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.fixtures.Exported;

class PdfTest {
    @Test
    void aChartBecomesOnePageWhoseLabelsStayText() throws IOException {
        LabelledArray chart = LabelledArray.of(
                        new double[] {1, 0.5, 0.25}, new Axis("variable", List.of("R&D")), Axis.range("horizon", 0, 2))
                .shownAs(Chart.LINES, "Decay");
        List<Path> files = Exported.files(Exported.by(chart, "html-report", "pdf"), ".pdf");

        assertEquals(1, files.size());
        try (PDDocument document = Loader.loadPDF(files.get(0).toFile())) {
            assertEquals(1, document.getNumberOfPages());
            String text = new PDFTextStripper().getText(document);
            assertTrue(text.contains("R&D"), text);
        }
    }
}
