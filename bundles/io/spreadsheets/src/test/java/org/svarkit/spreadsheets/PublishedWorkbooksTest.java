package org.svarkit.spreadsheets;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.fixtures.DataFile;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;

/** Workbooks as their publishers give them, against clean copies and against their cells. */
class PublishedWorkbooksTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        fred-md-2019-09.csv      | 128 | 1959-01 to 2019-09 | INDPRO                  | 1959-02 | 23.0681
        fred-qd-2024Q4.csv       | 245 | 1959Q1 to 2024Q4   | GDPC1                   | 2024Q3  | 23400.294
        fred-UNRATE.csv          | 1   | 1958Q1 to 2009Q4   | UNRATE                  | 2009Q3  | 9.6
        fred-norway-gdp.xls      | 1   | 1978Q1 to 2021Q2   | CLVMNACSCAB1GQNO        | 1978Q1  | 269213.7
        bea-nipa-table-1.1.9.csv | 27  | 1947Q1 to 2026Q1   | Goods (17)              | 1947Q2  | 26.032
        ecb-hicp-excerpt.csv     | 1   | 1985-01 to 1999-12 | ICP.M.DE.N.000000.4.INX | 1999-10 | 77.9
        IS-LM.gdt                | 3   | 1970Q1 to 1997Q4   | i                       | 1970Q4  | 0.059833333
        kilian-2009-data.txt     | 3   | 1 to 419           | y3                      | 2       | -48.286474
        realgnp.txt              | 1   | 1954Q3 to 2007Q4   | y1                      | 1955Q1  | 2703.1
        """)
    void holdsWhatTheFileShows(String file, int count, String span, String series, String date, double value) {
        Dataset data = DataFile.published(file).read();

        assertEquals(count, data.names().size());
        assertEquals(span, data.dates().toString());
        assertEquals(value, data.get(series).at(Period.of(date)));
    }

    @ParameterizedTest
    @CsvSource({
        "e1.dat,lutkepohl-e1.csv",
        "e6.dat,lutkepohl-e6.csv",
        "SW2001_Data.xlsx,stock-watson-2001.csv",
        "MR_AER_DATASET.xlsx,mertens-ravn-2013.csv"
    })
    void equalsItsCleanCopy(String file, String copy) {
        Dataset data = DataFile.published(file).read();
        Dataset clean = Product.sharedData(copy);

        assertEquals(clean.dates(), data.dates());
        for (Series series : clean.series()) {
            assertTrue(
                    data.series().stream()
                            .anyMatch(read -> IntStream.range(0, read.size())
                                    .allMatch(row -> Math.abs(read.get(row) - series.get(row))
                                                    <= 1e-12 * Math.abs(series.get(row))
                                            || (Double.isNaN(read.get(row)) && Double.isNaN(series.get(row))))),
                    series.name());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    first-sheet-is-an-index/abs.xlsx     | 2015Q1 to 2020Q4   | A0000001X | 0.2
    header-row-with-repeats/imf.xlsx     | 2020-01 to 2021-12 | PAAA      | 98.07
    header-row-with-repeats/shiller.xlsx | 2020-01 to 2021-12 | P         | 49.56
    xlsx-1904-serials/x1904_serial.xlsx  | 1990-01 to 1991-12 | x         | 24.5
    xlsx-valid-refused/x_nor.xlsx        | 1990-01 to 1991-12 | x         | 24.5
    xlsx-valid-refused/xiso.xlsx         | 1990-01 to 1991-12 | x         | 24.5
    """)
    void anyLayoutThatTheStandardAllowsIsRead(String file, String span, String series, double last) {
        Dataset data = new DataFile(Places.shared("faults/files/" + file)).read();
        assertEquals(span, data.dates().toString());
        assertEquals(last, data.get(series).at(data.dates().last()), 1e-12);
    }

    @Test
    void aSheetCanBeChosen() {
        DataFile workbook = DataFile.published("MR_AER_DATASET.xlsx");

        assertEquals(List.of("sheet-assumed"), workbook.warnings());
        assertEquals(
                "1950 to 2006", workbook.read("\"sheet\": \"Annual\"").dates().toString());
        assertEquals(workbook.read("\"sheet\": 2"), workbook.read("\"sheet\": \"Annual\""));
        Product.assertRefused(() -> workbook.read("\"sheet\": \"Anual\""), "Did you mean 'Annual'?");
    }
}
