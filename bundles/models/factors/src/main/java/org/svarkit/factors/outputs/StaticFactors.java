package org.svarkit.factors.outputs;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.factors.panel.Components;
import org.svarkit.factors.panel.Gaps;
import org.svarkit.factors.panel.PanelOptions;
import org.svarkit.factors.panel.StandardisedPanel;
import org.svarkit.factors.panel.Vectors;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;

/** The static factor model x_t = Λf_t + v_t (Kilian and Lütkepohl 2017, section 16.1.1). */
@Component(service = Output.class, property = Method.NAME + "=static-factors")
public final class StaticFactors implements Output<StaticFactors.Options> {
    private static final int MOST_STEPS = 20_000;
    private static final double TOLERANCE = 1e-9;

    /** The least share of a series' variance that is its own; at zero the likelihood has no maximum. */
    private static final double LEAST_UNIQUENESS = 0.005;

    public enum Estimation {
        PRINCIPAL_COMPONENTS,
        GLS,
        ML
    }

    /** The rows of the book's Table 16.1. */
    public enum Normalisation {
        ORTHONORMAL_LOADINGS,
        UNIT_FACTORS,
        TRIANGULAR,
        NAMED
    }

    public record Options(
            @Option(value = "", inline = true) PanelOptions panel,

            @Option(value = "The number of factors.", min = 1, max = 200)
            int factors,

            @Option(
                    value =
                            "Principal components; those of the series weighted by their idiosyncratic variances; or Gaussian ML by EM.",
                    byDefault = "principal-components")
            Estimation estimation,

            @Option(
                    value =
                            "Orthonormal loadings and uncorrelated factors; unit-variance factors and orthogonal loadings; unit-variance factors and"
                                    + " a triangular block of loadings; or an identity block.",
                    byDefault = "orthonormal-loadings")
            Normalisation normalisation,

            @Option(
                    value = "The series of that block, one for each factor. Default: the first.",
                    refers = Option.Refers.SERIES,
                    onlyWith = "normalisation=triangular|named")
            Optional<List<String>> named) {}

    /** @param factorCovariance the covariance of the factors */
    private record Fit(Matrix factors, Matrix loadings, Matrix factorCovariance, double[] variances) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The factors, loadings and common components of a panel, by principal components, GLS or maximum likelihood.",
                "Kilian and Lütkepohl (2017), section 16.1.1; Rubin and Thayer (1982)",
                "{\"method\": \"static-factors\", \"factors\": 3, \"except\": [\"rate\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        StandardisedPanel panel = StandardisedPanel.of(context.data(), options.panel());
        int count = options.factors();
        panel.requireRoom("factors", options.estimation() == Estimation.PRINCIPAL_COMPONENTS ? count : count + 1);
        int[] named = Names.indicesOf(
                "named", "series", options.named().orElse(panel.names().subList(0, count)), panel.names());
        if (named.length != count) {
            throw new InputException("named", "name one series for each of the " + count + " factors.");
        }
        Matrix values = Algebra.centred(Matrix.ofRows(Gaps.filled(panel.rows(), panel.size(), count)));
        double[] ones = new double[panel.size()];
        Arrays.fill(ones, 1);
        Fit plain = weighted(values, ones, count);
        Fit fit = switch (options.estimation()) {
            case PRINCIPAL_COMPONENTS -> plain;
            case GLS -> weighted(values, floored(plain.variances, values), count);
            case ML -> likelihood(values, plain, panel, context);
        };
        Matrix rotation = rotation(fit, options.normalisation(), named);
        Matrix back = Algebra.inverse(rotation)
                .orElseThrow(
                        () -> new InputException("named", "these series do not tell the factors apart. Name others."));
        Axis factors = Axis.range("factor", 1, count);
        Axis series = new Axis("series", panel.names());
        return panel.report(context)
                .with(
                        "factors",
                        LabelledArray.of(
                                        Algebra.times(back, fit.factors.transpose()),
                                        factors,
                                        Axis.dates(panel.dates()))
                                .shownAs(Chart.LINES, "Factors"))
                .with(
                        "loadings",
                        LabelledArray.of(Algebra.times(fit.loadings, rotation), series, factors)
                                .shownAs(Chart.TABLE, "Loadings of the scaled series"))
                .with(
                        "factor_covariance",
                        LabelledArray.of(
                                        Algebra.times(Algebra.times(back, fit.factorCovariance), back.transpose()),
                                        factors,
                                        Axis.range("with", 1, count))
                                .shownAs(Chart.TABLE, "Covariance of the factors"))
                .with(
                        "idiosyncratic_variances",
                        LabelledArray.of(fit.variances, series)
                                .shownAs(Chart.NONE, "Idiosyncratic variances of the scaled series"))
                .withAll(panel.common(Algebra.times(fit.factors, fit.loadings.transpose())));
    }

    /** The principal components of the series, each divided by the root of its variance here. */
    private static Fit weighted(Matrix values, double[] variances, int count) {
        Components components = Components.of(
                Dense.rows(Matrix.of(
                        values.rows(), values.columns(), (t, i) -> values.get(t, i) / Math.sqrt(variances[i]))),
                count);
        Matrix loadings = Matrix.of(
                values.columns(), count, (i, k) -> components.loadings().get(i, k) * Math.sqrt(variances[i]));
        return new Fit(
                components.factors(),
                loadings,
                Matrix.of(count, count, (i, j) -> i == j ? components.eigenvalues()[i] : 0),
                variances(Algebra.minus(values, Algebra.times(components.factors(), loadings.transpose()))));
    }

    private static double[] variances(Matrix centred) {
        return IntStream.range(0, centred.columns())
                .mapToDouble(i -> Math.pow(Subspaces.length(centred.column(i)), 2) / (centred.rows() - 1))
                .toArray();
    }

    private static double[] floored(double[] own, Matrix values) {
        double[] whole = variances(values);
        return IntStream.range(0, own.length)
                .mapToDouble(i -> Math.max(own[i], LEAST_UNIQUENESS * whole[i]))
                .toArray();
    }

    /** EM with unit-variance factors. The factors are then the GLS estimates, given the loadings. */
    private static Fit likelihood(Matrix values, Fit start, StandardisedPanel panel, RunContext context) {
        int count = start.factorCovariance.rows();
        Matrix covariance = Algebra.scaled(1.0 / (values.rows() - 1), Algebra.crossProduct(values, values));
        Matrix loadings = Algebra.times(
                start.loadings, Cholesky.ofResiduals(start.factorCovariance).lower());
        double[] own = floored(start.variances, values);
        double change = 1;
        for (int step = 0; step < MOST_STEPS && change > TOLERANCE; step++) {
            context.checkCancelled();
            Matrix precise = over(loadings, own);
            Matrix uncertainty = Cholesky.ofResiduals(
                            Algebra.plus(Matrix.identity(count), Algebra.crossProduct(loadings, precise)))
                    .inverse();
            Matrix weights = Algebra.times(precise, uncertainty);
            Matrix cross = Algebra.times(covariance, weights);
            loadings = Vectors.solve(Algebra.plus(uncertainty, Algebra.crossProduct(weights, cross)), cross.transpose())
                    .transpose();
            change = 0;
            for (int i = 0; i < own.length; i++) {
                double next = Math.max(
                        LEAST_UNIQUENESS * covariance.get(i, i),
                        covariance.get(i, i) - Subspaces.dot(loadings.row(i), cross.row(i)));
                change = Math.max(change, Math.abs(next - own[i]) / covariance.get(i, i));
                own[i] = next;
            }
        }
        List<String> bounded = IntStream.range(0, own.length)
                .filter(i -> own[i] <= LEAST_UNIQUENESS * covariance.get(i, i))
                .mapToObj(panel.names()::get)
                .toList();
        if (!bounded.isEmpty() || change > TOLERANCE) {
            context.warn(
                    "factor-likelihood",
                    bounded.isEmpty()
                            ? "EM did not converge, so the likelihood is nearly flat. Use fewer factors."
                            : "The factors copy " + Names.list(bounded)
                                    + ", whose idiosyncratic variance is held at its floor of 0.5%. Drop near-duplicates, or use fewer factors.");
        }
        Matrix precise = over(loadings, own);
        Matrix factors = Vectors.solve(
                        Algebra.crossProduct(loadings, precise),
                        Algebra.times(values, precise).transpose())
                .transpose();
        return new Fit(factors, loadings, Matrix.identity(count), own);
    }

    private static Matrix over(Matrix loadings, double[] variances) {
        return Matrix.of(loadings.rows(), loadings.columns(), (i, k) -> loadings.get(i, k) / variances[i]);
    }

    /** H, for the loadings ΛH and the factors H⁻¹f. Signs make the first series' loadings, or the block's diagonal, positive. */
    private static Matrix rotation(Fit fit, Normalisation normalisation, int[] named) {
        Matrix root = Cholesky.of(fit.factorCovariance)
                .orElseThrow(() -> new InputException("factors", "fewer factors explain the panel exactly. Use fewer."))
                .lower();
        Matrix unit = Algebra.times(fit.loadings, root);
        if (normalisation == Normalisation.TRIANGULAR || normalisation == Normalisation.NAMED) {
            Matrix block = unit.selectRows(named);
            Matrix target = normalisation == Normalisation.NAMED
                    ? Matrix.identity(named.length)
                    : Cholesky.of(Algebra.times(block, block.transpose()))
                            .map(Cholesky::lower)
                            .orElse(Matrix.zeros(named.length, named.length));
            return Algebra.times(root, Algebra.solve(block, target).orElse(Matrix.zeros(named.length, named.length)));
        }
        Subspaces.Directions directions = Subspaces.of(unit);
        Matrix turned = Algebra.times(unit, directions.vectors());
        return Algebra.times(
                root,
                Matrix.of(
                        named.length,
                        named.length,
                        (i, k) -> directions.vectors().get(i, k)
                                * (turned.get(0, k) < 0 ? -1 : 1)
                                / (normalisation == Normalisation.UNIT_FACTORS
                                        ? 1
                                        : directions.values()[k])));
    }
}
