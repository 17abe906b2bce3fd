package org.svarkit.responses;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.UnitEquations;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;

/** The generalized responses of a linear model, Φ_h·Σ·e_j/√σ_jj (Kilian and Lütkepohl 2017, sections 16.4.2 and 18.2.2). */
@Component(
        service = Output.class,
        property = {
            Method.NAME + "=pesaran-shin",
            Method.KNOWN_AS + "=girf generalized-responses",
            Method.FORMER_PROVIDER + "=org.svarkit.panels"
        })
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class PesaranShin implements Output<PesaranShin.Options> {
    public record Options(
            @Option(value = "The variables whose surprises are traced. Default: all.", refers = Option.Refers.VARIABLE)
            Optional<List<String>> impulses,

            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 10_000)
            int horizon,

            @Option(
                    value = "Variables whose responses are summed over the horizons.",
                    byDefault = "[]",
                    refers = Option.Refers.OBSERVED)
            List<String> cumulate,

            @Option(
                    value = "Whether to add the generalized variance shares, which do not sum to 1.",
                    byDefault = "false")
            boolean shares) {
        public Options {
            Names.requireDistinct("impulses", impulses.orElse(List.of()));
            Names.requireDistinct("cumulate", cumulate);
            if (impulses.filter(List::isEmpty).isPresent()) {
                throw new InputException("impulses", "name at least one variable.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Generalized responses: what to expect after a surprise in one variable, with the others' usual co-movement. In a global or spatial VAR the surprise is in the unit's own error. They are not structural.",
                "Pesaran and Shin (1998); Kilian and Lütkepohl (2017), sections 16.4.2 and 18.2.2",
                "{\"method\": \"pesaran-shin\", \"impulses\": [\"US.output\"], \"horizon\": 20}");
    }

    @Override
    public long size(Options options, Outline outline) {
        return (long) options.horizon() * outline.variableCount() * outline.variableCount();
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it conditions on one covariance for all dates. Use responses with \"impulse\": \"reduced-form\".");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linear();
        List<String> impulses = options.impulses().orElseGet(model::variables);
        int[] columns = Names.indicesOf("impulses", "variable", impulses, model.variables());
        Matrix covariance = model.covariance();
        // A stacked model is shocked in a unit's own error, e = G0·u, which has the covariance Σ·G0' with the
        // residuals.
        Matrix errors = model.facet(UnitEquations.class)
                .map(UnitEquations::current)
                .orElseGet(() -> Matrix.identity(model.size()))
                .selectRows(columns);
        Matrix comovement = Algebra.times(covariance, errors.transpose());
        Matrix surprise = Algebra.times(errors, comovement);
        double[] paths = paths(
                model,
                Matrix.of(model.size(), columns.length, (i, j) -> comovement.get(i, j) / Math.sqrt(surprise.get(j, j))),
                options);
        Axis variables = new Axis("variable", Observed.series(model));
        Axis surprises = new Axis("surprise", impulses);
        int steps = options.horizon() + 1;
        Findings findings = Findings.of(
                "estimate",
                LabelledArray.of(paths, variables, surprises, Axis.range("horizon", 0, options.horizon()))
                        .shownAs(
                                Chart.LINES,
                                "Generalized responses to correlated surprises, which are not structural shocks")
                        .uncertain());
        if (!options.shares()) {
            return findings;
        }
        // The variance is Σ_h Φ_hΣΦ_h', which needs no factor of Σ.
        Cube plain =
                Cube.adopt(variables.size(), model.size(), steps, paths(model, Matrix.identity(model.size()), options));
        Cube weighted = Cube.adopt(variables.size(), model.size(), steps, paths(model, covariance, options));
        double[][] variances = new double[variables.size()][steps];
        for (int i = 0; i < variances.length; i++) {
            for (int j = 0; j < model.size(); j++) {
                for (int h = 0; h < steps; h++) {
                    variances[i][h] += plain.get(i, j, h) * weighted.get(i, j, h);
                }
            }
            Paths.cumulate(variances[i], 0, steps);
        }
        double[] squares = Arrays.stream(paths).map(value -> value * value).toArray();
        IntStream.range(0, squares.length / steps).forEach(line -> Paths.cumulate(squares, line * steps, steps));
        Cube explained = Cube.adopt(variables.size(), columns.length, steps, squares);
        return findings.with(
                "shares",
                LabelledArray.of(
                                variables,
                                surprises,
                                Axis.range("step", 1, steps),
                                (variable, impulse, step) ->
                                        explained.get(variable, impulse, step) / variances[variable][step])
                        .shownAs(Chart.LINES, "Generalized variance shares, which overlap and do not sum to 1")
                        .uncertain());
    }

    private static double[] paths(LinearModel model, Matrix impact, Options options) {
        double[] paths = Observed.responses(model, impact, options.horizon());
        int steps = options.horizon() + 1;
        List<String> series = Observed.series(model);
        for (int variable : Names.indicesOf("cumulate", "variable", options.cumulate(), series)) {
            for (int j = 0; j < impact.columns() && !Observed.isSummed(model, series.get(variable)); j++) {
                Paths.cumulate(paths, (variable * impact.columns() + j) * steps, steps);
            }
        }
        return paths;
    }
}
