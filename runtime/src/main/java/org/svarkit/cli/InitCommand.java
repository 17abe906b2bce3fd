package org.svarkit.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.Reading;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.runtime.SvarKit;

/** {@code svar init}. */
final class InitCommand implements Command {
    private static final int MOST_VARIABLES = 4;

    /** Observations for each coefficient of an equation, below which the draft takes fewer lags. */
    private static final int ROWS_PER_COEFFICIENT = 3;

    @Override
    public String name() {
        return "init";
    }

    @Override
    public String operands() {
        return "DATA...";
    }

    @Override
    public String summary() {
        return "Writes a first analysis for data files.";
    }

    @Override
    public List<Flag> flags() {
        return Stream.concat(
                        DataFiles.FLAGS.stream(),
                        Stream.of(new Flag(
                                "out", "FILE", "The file to write, or - to print it. Default: analysis.json.")))
                .toList();
    }

    @Override
    public void run(Arguments arguments, Console console) {
        String out = arguments.value("out").orElse("analysis.json");
        Path folder = Objects.requireNonNullElse(
                Path.of(out).toAbsolutePath().normalize().getParent(), Path.of(""));
        List<String> files = arguments.operands(1, Integer.MAX_VALUE).stream()
                .map(name -> seenFrom(folder, Path.of(name)))
                .toList();
        try (SvarKit kit = Platform.startForAnalyses(arguments, console)) {
            Analysis data = DataFiles.analysis(files, arguments, kit.runner());
            Reading reading = kit.runner().inspect(RunRequest.of(data).withFolders(List.of(folder)));
            reading.warnings().forEach(warning -> console.err().println("Warning: " + warning.message()));
            String text = draft(data, reading.data(), kit.runner());
            if (out.equals("-")) {
                console.out().print(text);
                return;
            }
            Files.writeString(Path.of(out), text, StandardOpenOption.CREATE_NEW);
            console.out().println("Wrote " + out + ". Choose its variables and their order, then: svar run " + out);
        } catch (FileAlreadyExistsException taken) {
            throw new InputException(out + " exists already, and was left as it is. Name another file with --out.");
        } catch (IOException failure) {
            throw new InputException("--out", out + " cannot be written (" + failure + "). Choose another file.");
        }
    }

    private static String seenFrom(Path folder, Path file) {
        Path absolute = file.toAbsolutePath().normalize();
        return (absolute.startsWith(folder) ? folder.relativize(absolute) : absolute)
                .toString()
                .replace(File.separatorChar, '/');
    }

    private static String draft(Analysis keys, Dataset data, AnalysisRunner runner) {
        List<String> variables = new ArrayList<>();
        for (String name : data.names()) {
            variables.add(name);
            if (!canBeFitted(variables, data, runner)) {
                variables.remove(name);
            }
            if (variables.size() == MOST_VARIABLES) {
                break;
            }
        }
        if (variables.isEmpty()) {
            throw new InputException(
                    "no series has enough values without a gap to fit a model to. See them with 'svar data'.");
        }
        Timeline span = longestSpan(variables, data);
        int seasons = data.dates().frequency().seasons();
        int lags = Math.max(
                1, Math.min(Math.max(2, seasons), span.size() / ROWS_PER_COEFFICIENT / (variables.size() + 1)));
        Analysis sampled = keys.with("data.sample", List.of(span.first(), span.last()));
        Function<Object, String> json = value -> runner.format(new Analysis(Map.of("v", value)))
                .replaceAll("\n *", " ")
                .replaceAll("^\\{ \"v\": | } $", "");
        return """
                // A first analysis. 'svar methods' lists the other methods, and 'svar describe METHOD' their options.
                {
                  "format": 1,
                  "title": "A first look",
                  // The series: %s.
                  // Make others by formula, as in "series": {"growth": "100 * dlog(gdp)"}.
                  "data": %s,
                  "model": {"method": "var", "variables": %s, "lags": %s},
                  // The order of the variables is an assumption: on impact, each responds only to its own and earlier shocks.
                  "identification": {"method": "recursive"},
                  "inference": {"method": "residual-bootstrap", "draws": 2000, "levels": [0.68, 0.9]},
                  "outputs": [
                    {"method": "responses", "horizon": %s},
                    {"method": "variance-decomposition", "horizon": %<s}
                  ],
                  "seed": 1
                }
                """.formatted(
                        Names.list(data.names()).replaceAll("\\R", " "),
                        json.apply(sampled.get("data").orElseThrow()),
                        json.apply(variables),
                        lags,
                        seasons == 12 ? 48 : 20);
    }

    /** Leaves out short, constant and redundant series, by trying the smallest model on them. */
    private static boolean canBeFitted(List<String> variables, Dataset data, AnalysisRunner runner) {
        Timeline span = longestSpan(variables, data);
        if (span.size() < ROWS_PER_COEFFICIENT * (variables.size() + 1)
                || 2 * span.size() < longestSpan(variables.subList(0, 1), data).size()) {
            return false;
        }
        try {
            runner.run(RunRequest.of(Analysis.EMPTY
                            .model(Step.of("var").with("variables", variables).with("lags", 1))
                            .outputs())
                    .withData(data.withSample(span.first(), span.last())));
            return true;
        } catch (InputException | NoSolutionException unfit) {
            return false;
        }
    }

    /** The longest run of dates, inside any given sample, on which all these series have values. */
    private static Timeline longestSpan(List<String> variables, Dataset data) {
        Timeline dates = data.sample().orElse(data.dates());
        List<Series> series = variables.stream().map(data::get).toList();
        int bestEnd = 0;
        int bestLength = 0;
        for (int row = 0, length = 0; row < dates.size(); row++) {
            Period date = dates.get(row);
            length = series.stream().allMatch(one -> Double.isFinite(one.at(date))) ? length + 1 : 0;
            if (length > bestLength) {
                bestLength = length;
                bestEnd = row + 1;
            }
        }
        return dates.slice(bestEnd - bestLength, bestEnd);
    }
}
