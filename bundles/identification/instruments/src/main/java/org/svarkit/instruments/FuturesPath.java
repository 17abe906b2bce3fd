package org.svarkit.instruments;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.dynamics.Paths;

/** What futures say of the policy rate's response to a surprise, and the equations Rδ = r that follow (equation 15.1.1). */
public record FuturesPath(
        @Option(value = "The policy rate.", refers = Option.Refers.VARIABLE)
        String rate,

        @Option(
                "The rate's response to a surprise at horizons 0, 1, …, of which the first is the size of the shock; or the announcement data to estimate it from.")
        Either<List<Double>, Announcements> responses) {

    public record Announcements(
            @Option(
                    value = "The surprise in the rate; missing or 0 in periods without an announcement.",
                    refers = Option.Refers.SERIES)
            Series surprise,

            @Option(
                    value = "The changes in the expected rate 1, 2, … periods ahead, from futures in the same windows.",
                    refers = Option.Refers.SERIES)
            List<Series> futures,

            @Option(value = "The size of the shock: the rate's response on impact.", byDefault = "0.25")
            double size) {
        public Announcements {
            if (futures.isEmpty() || size == 0) {
                throw new InputException("name at least one series under 'futures', and a 'size' other than 0.");
            }
            Names.requireDistinct("futures", futures.stream().map(Series::name).toList());
        }
    }

    public FuturesPath {
        if (responses
                .first()
                .filter(given -> given.isEmpty() || given.get(0) == 0)
                .isPresent()) {
            throw new InputException("responses", "start with the rate's response on impact, such as 0.25.");
        }
    }

    /** The number of horizons, with the impact. */
    int steps() {
        return responses.map(List::size, data -> data.futures().size() + 1);
    }

    double size() {
        return responses.map(given -> given.get(0), Announcements::size);
    }

    Optional<EventRegression> regression(LinearModel model) {
        return responses.second().map(data -> EventRegression.of(model.sample(), data.surprise(), data.futures()));
    }

    /** r, from the numbers given or else from these slopes of the {@link #regression}. */
    double[] values(LinearModel model, Function<EventRegression, double[]> slopes) {
        return regression(model)
                .map(fit -> DoubleStream.concat(DoubleStream.of(1), Arrays.stream(slopes.apply(fit)))
                        .map(slope -> size() * slope))
                .orElseGet(() -> responses.first().orElseThrow().stream().mapToDouble(value -> value))
                .toArray();
    }

    Findings report(LinearModel model) {
        return regression(model)
                .map(fit -> fit.report(responses.second().orElseThrow().futures()))
                .orElse(Findings.EMPTY);
    }

    int variable(LinearModel model) {
        return Names.indexOf("rate", "variable", rate, model.variables());
    }

    /** R, [horizon, variable]: the rate's rows of Φ_0, Φ_1, …. */
    Matrix equations(LinearModel model) {
        int steps = steps();
        return Observed.series(model).contains(rate)
                        && Observed.series(model).size() > model.size()
                        && !Observed.isSummed(model, rate)
                ? Observed.responses(model, rate, false, Matrix.identity(model.size()), steps - 1)
                : own(model, steps);
    }

    private Matrix own(LinearModel model, int steps) {
        Cube paths = Cube.adopt(
                model.size(),
                model.size(),
                steps,
                Paths.responses(ExtraLags.usedSlopes(model), Matrix.identity(model.size()), steps - 1));
        int row = variable(model);
        return Matrix.of(steps, model.size(), (h, j) -> paths.get(row, j, h));
    }
}
