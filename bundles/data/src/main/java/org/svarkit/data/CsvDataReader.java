package org.svarkit.data;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.DataReader;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.RunContext;

/** Reads a plain CSV file: UTF-8, commas, a row of names, and dates, if any, in the first column. */
@Component(service = DataReader.class, property = Method.NAME + "=csv")
public final class CsvDataReader implements DataReader<NoOptions> {

    @Override
    public Description<NoOptions> description() {
        return new Description<>(
                NoOptions.class,
                "Reads comma-separated text with a row of names and, in the first column, any dates.",
                "RFC 4180",
                "{\"method\": \"csv\"}");
    }

    @Override
    public Recognition recognise(String fileName, byte[] head) {
        return Recognition.FALLBACK;
    }

    @Override
    public Dataset read(Path file, NoOptions options, RunContext context) throws IOException {
        String text;
        try {
            text = Files.readString(file);
        } catch (CharacterCodingException notText) {
            throw new InputException("this is not UTF-8 text. Save it as 'CSV UTF-8'.");
        }
        List<TextTable.Row> rows = new ArrayList<>();
        try (CsvReader<CsvRecord> reader = CsvReader.builder()
                .allowExtraFields(true)
                .allowMissingFields(true)
                .ofCsvRecord(text.startsWith("\uFEFF") ? text.substring(1) : text)) {
            for (CsvRecord record : reader) {
                List<String> cells =
                        record.getFields().stream().map(String::strip).toList();
                if (!cells.stream().allMatch(String::isEmpty)) {
                    rows.add(new TextTable.Row(record.getStartingLineNumber(), cells));
                }
            }
        } catch (CsvParseException malformed) {
            throw new InputException("this is not well-formed CSV (" + malformed.getMessage() + "). Check its quotes.");
        }
        return new TextTable(rows).toDataset();
    }
}
