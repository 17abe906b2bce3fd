package org.svarkit.scenarios;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Option;

/** A policy shock whose responses another analysis has estimated. */
public record BorrowedShock(
        @Option(
                "The file in which the exporter draws wrote those responses, with the columns draw, variable, shock, horizon and value.")
        Path file,

        @Option("The shock's name in that file.") String shock,
        @Option("Its name here. Default: the same.") Optional<String> name) {
    private static final String KEY = "borrowed";
    private static final List<String> COLUMNS = List.of("draw", "variable", "shock", "horizon", "value");
    private static final Pattern FIELD = Pattern.compile("(?:^|,)(?:\"((?:[^\"]|\"\")*+)\"|([^,]*))");

    /** For each draw its responses, [horizon, variable]. */
    List<Matrix> read(List<String> variables, int steps) {
        Map<String, double[]> draws = new LinkedHashMap<>();
        try (BufferedReader lines = Files.newBufferedReader(file)) {
            if (!fields(Objects.requireNonNullElse(lines.readLine(), "")).equals(COLUMNS)) {
                throw refusal("must have the columns " + Names.list(COLUMNS) + ". Export the draws of responses.");
            }
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                List<String> row = fields(line);
                if (row.size() == COLUMNS.size() && row.get(2).equals(shock) && variables.contains(row.get(1))) {
                    int step = Integer.parseUnsignedInt(row.get(3));
                    if (step >= 0 && step < steps) {
                        double[] own = draws.computeIfAbsent(
                                row.get(0),
                                absent -> DoubleStream.generate(() -> Double.NaN)
                                        .limit((long) steps * variables.size())
                                        .toArray());
                        own[step * variables.size() + variables.indexOf(row.get(1))] = Double.parseDouble(row.get(4));
                    }
                }
            }
        } catch (IOException | NumberFormatException failure) {
            throw refusal("cannot be read (" + failure.getMessage() + "). Export it again.");
        }
        List<Matrix> responses = draws.values().stream()
                .map(values -> Matrix.adopt(steps, variables.size(), values))
                .toList();
        if (responses.isEmpty() || !responses.stream().allMatch(Matrix::isFinite)) {
            throw refusal("must hold the responses of " + Names.list(variables) + " to '" + shock + "' up to horizon "
                    + (steps - 1) + ". Check the names, or shorten the horizon.");
        }
        return responses;
    }

    private InputException refusal(String problem) {
        return new InputException(KEY, "'" + file.getFileName() + "' " + problem);
    }

    private static List<String> fields(String line) {
        return FIELD.matcher(line)
                .results()
                .map(field ->
                        field.group(1) == null ? field.group(2) : field.group(1).replace("\"\"", "\""))
                .toList();
    }
}
