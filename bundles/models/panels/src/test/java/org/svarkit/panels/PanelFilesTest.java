package org.svarkit.panels;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** Long tables and tables of weights as spreadsheets and people write them. A slash stands for a line break. */
class PanelFilesTest {
    private static final Dataset DATA = Simulated.random(1, 3, 40);
    private static final List<String> UNITS = List.of("US", "JP", "Perú");
    private static final double[] SHARES = {0, 0.75, 0.25, 0.5, 0, 0.5, 0.2, 0.8, 0};

    private static String longTable() {
        return IntStream.range(0, 120)
                .mapToObj(row -> UNITS.get(row / 40) + "," + (1950 + row % 40) + ","
                        + DATA.get(DATA.names().get(row / 40)).get(row % 40) + ",1")
                .collect(Collectors.joining("\n", "country,year,gdp,other\n", "\n"));
    }

    private static Results fit(Path weights) {
        return Product.run(Analysis.EMPTY
                .with("data.file", Places.write(Places.scratch().resolve("long.csv"), longTable()))
                .outputs()
                .model(Step.of("global-var")
                        .with("variables", List.of("gdp"))
                        .with("lags", 1)
                        .with("weights", weights)));
    }

    private static Path file(String text) {
        return Places.write(Places.scratch().resolve("trade.csv"), text.replace('/', '\n'));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "US,JP,Perú/US,0,3,1/JP,1,0,1/Perú,1,4,0",
                "Trade,,,/# exported today/,,,/country,us,jp,PERÚ/US,-,3,1/JP,1,,1/Perú,1,4,NA/Total,2,7,2/Source: ours",
                "sep=;/;US;JP;Perú/US;0;1.501,5;500,5/JP;0,5;0;0,5/Perú;1;4;0",
                ",US,JP,Perú/US,0,\"1,501.5\",500.5/JP,1,0,1/Perú,1,4,0",
                "Perú\tJP\tUS\tname/0\t80%\t20%\tPerú/25%\t75%\t0\tUS/50%\t0\t50%\tJP",
                ",,US,JP,Perú,/,US,0,0.750,0.250,/,JP,0.500,0,0.500,/,Perú,0.200,0.800,0,"
            })
    void everySpellingGivesTheSameWeights(String text) {
        assertArrayEquals(SHARES, fit(file(text)).array("model/weights").toArray(), 1e-12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "windows-1252"})
    void otherEncodingsAreRead(String encoding) throws IOException {
        Path file = file(",US,JP,Perú/US,0,3,1/JP,1,0,1/Perú,1,4,0");
        Files.writeString(file, Places.read(file), Charset.forName(encoding));
        assertArrayEquals(SHARES, fit(file).array("model/weights").toArray(), 1e-12);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                ",US,JP,Perú/US,0,\"1,500\",500/JP,1,0,1/Perú,1,4,0|decimals or a thousands mark",
                ";US;JP;Perú/US;0;1.500;500/JP;1;0;1/Perú;1;4;0|decimals or a thousands mark",
                ",US,JP,Perú/US,0,3,1/JP,1,0,NaN/Perú,1,4,0|line 3, column 'Perú'",
                ",US,JP,Perú/US,0,1,500,1/JP,1,0,1/Perú,1,4,0|line 2 has 5 cells",
                ",US,JP,Perú/US,0,3,1/JP,1,0,1/Perú,1,4,0/US,0,1,1|more than one row is named 'US'"
            })
    void doubtfulWeightsAreRefused(String text, String phrase) {
        Product.assertRefused(() -> fit(file(text)), "trade.csv", phrase);
    }

    @Test
    void aUnitSpelledInTwoWaysIsReported() {
        assertEquals(List.of("similar-names"), warnings(longTable().replace("Perú,1989", "peru,1989")));
        assertEquals(List.of(), warnings(longTable().replace("US,", "A+,").replace("JP,", "A-,")));
    }

    private static List<String> warnings(String table) {
        return Product.warnings(Product.run(Analysis.EMPTY
                .with("data.file", Places.write(Places.scratch().resolve("long.csv"), table))
                .model(Step.of("var").with("variables", List.of("Perú.gdp")).with("lags", 1))
                .outputs()));
    }
}
