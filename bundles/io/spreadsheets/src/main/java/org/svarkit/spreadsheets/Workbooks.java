package org.svarkit.spreadsheets;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.WorkbookDecoder;

/** Opens workbooks of both formats, within limits that keep a small packed file from filling the memory. */
@Component(service = WorkbookDecoder.class)
public final class Workbooks implements WorkbookDecoder {
    private interface Reading<T> {
        T from(WorkbookDecoder format) throws IOException;
    }

    @Override
    public List<String> sheets(Path file) throws IOException {
        return read(file, format -> format.sheets(file));
    }

    @Override
    public List<List<Object>> rows(Path file, int sheet) throws IOException {
        return read(file, format -> format.rows(file, sheet));
    }

    @Override
    public boolean countsFrom1904(Path file) throws IOException {
        return read(file, format -> format.countsFrom1904(file));
    }

    private static <T> T read(Path file, Reading<T> reading) throws IOException {
        boolean isZip;
        try (InputStream stream = Files.newInputStream(file)) {
            isZip = stream.read() == 'P';
        }
        try {
            return reading.from(isZip ? new XlsxFormat() : new XlsFormat());
        } catch (InputException refusal) {
            throw refusal;
        } catch (IOException | RuntimeException | AssertionError damaged) {
            // The libraries report a damaged file with exceptions of many types.
            throw new InputException(
                    "it is not a workbook that can be read: it may be damaged, protected by a password, of another program, or older than Excel 97 ("
                            + String.valueOf(damaged.getMessage())
                                    .lines()
                                    .findFirst()
                                    .orElse("") + "). Save it again as xlsx or CSV.");
        }
    }
}
