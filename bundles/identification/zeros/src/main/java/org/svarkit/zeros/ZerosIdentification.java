package org.svarkit.zeros;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.api.restriction.Restriction.Kind;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.api.restriction.Restrictions;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.zeros.solver.CovarianceMisfit;
import org.svarkit.zeros.solver.FitReport;
import org.svarkit.zeros.solver.Fitting;
import org.svarkit.zeros.solver.MultiStart;
import org.svarkit.zeros.solver.RankCondition;

/** Equality restrictions of any kind, for a VAR or a VECM (Kilian and Lütkepohl 2017, chapters 8 to 11). */
@Component(
        service = Identification.class,
        property = {Method.NAME + "=zeros", Method.COMMON + "=true"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class ZerosIdentification implements Identification<ZerosIdentification.Options> {
    private static final Pattern PLAIN_ZERO = Pattern.compile("\\s*\\w+\\([^()]*\\)\\s*[<=>]+\\s*0\\s*");

    private final RestrictionLanguage language;

    public record Options(
            @Option(
                    value = "The shocks to identify; there may be fewer than variables.",
                    editor = Option.Editor.SHOCK_NAMES)
            List<String> shocks,

            @Option(
                    value =
                            "Equalities, such as long_run(growth, demand) = 0, and for each shock at most one inequality to fix its sign.",
                    common = true,
                    editor = Option.Editor.RESTRICTIONS)
            List<String> restrictions,

            @Option(
                    value =
                            "More shocks that restrictions may name, but that need not be identified and are not reported.",
                    byDefault = "[]")
            List<String> otherShocks,

            @Option(value = "In a VECM, the shocks that have no long-run effect on any variable.", byDefault = "[]")
            List<String> transitory,

            @Option(value = Fitting.HELP, byDefault = "ml") Fitting estimation,

            @Option(
                    value = "The number of random starts, if the estimate needs a search.",
                    byDefault = "40",
                    min = 1,
                    max = 100_000)
            int starts) {
        List<String> named() {
            return Stream.concat(shocks.stream(), otherShocks.stream()).toList();
        }
    }

    /** @param solutions the best first */
    private record Estimate(
            Restrictions restrictions,
            RankCondition rank,
            int independent,
            boolean rotated,
            List<Equalities.Member> solutions) {}

    @Activate
    public ZerosIdentification(@Reference RestrictionLanguage language) {
        this.language = language;
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Solves equality restrictions on responses, long-run effects and structural equations, by rotation where one exists and otherwise by ML or GMM.",
                "Rubio-Ramírez, Waggoner and Zha (2010); Kilian and Lütkepohl (2017), chapters 8 to 11",
                "{\"method\": \"zeros\", \"shocks\": [\"monetary\", \"demand\", \"supply\"], \"restrictions\": [\"response(growth, monetary, 0) = 0\", \"long_run(growth, monetary) = 0\", \"long_run(growth, demand) = 0\", \"response(rate, monetary, 0) > 0\"]}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(sample -> {
            Restrictions restrictions = parse(options, sample, outline.data());
            // A VECM's long run is special, and may identify some shocks that a generic VAR's would not.
            // Nor does a generic VAR have other series than its variables.
            if (options.transitory().isEmpty()
                    && sample.observed().equals(sample.variables())
                    && (!names(restrictions, Kind.LONG_RUN)
                            || options.shocks().size() == sample.variables().size())) {
                Equalities family = new Equalities(genericModel(sample), restrictions, Optional.empty());
                family.generic()
                        .filter(generic -> family.areZeros())
                        .ifPresent(generic -> identified(generic, options));
            }
        });
        return options;
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(options.shocks());
    }

    @Override
    public String assumptions(Options options) {
        return "The shocks are uncorrelated with unit variance"
                + (options.restrictions().isEmpty() ? "" : ", and " + String.join("; ", options.restrictions())) + "."
                + (options.transitory().isEmpty()
                        ? ""
                        : " These have no long-run effect: " + Names.list(options.transitory()) + ".")
                + " A shock without an inequality is signed so that its largest standardised impact is positive.";
    }

    /** Whether the restrictions overidentify depends on the model, so a fit of the covariance is never promised. */
    @Override
    public Set<Guarantee> guarantees(Options options) {
        return options.restrictions().stream().allMatch(PLAIN_ZERO.asMatchPredicate())
                ? Set.of(Guarantee.UNIT_INVARIANT)
                : Set.of();
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        Estimate estimate = context.once(
                Estimate.class,
                () -> estimate(context.warmStart().map(StructuralModel::model).orElse(model), options, context.data()));
        Equalities.Member member = estimate.solutions().get(0);
        if (context.warmStart().isPresent()) {
            Equalities family = new Equalities(model, estimate.restrictions(), context.warmStart());
            member = estimate.rotated()
                    ? rotate(family).orElseThrow(() -> new NoSolutionException("The restrictions have no solution."))
                    : search(model, family, options, estimate.rank(), context.warmStart())
                            .following(member);
        }
        StructuralModel structure = structure(model, options, member);
        Cholesky factor = Cholesky.ofResiduals(model.covariance());
        Matrix equations = Algebra.times(member.inverse(), factor.whiten(Matrix.identity(model.size())));
        Findings findings = Findings.of(
                "structural",
                FitReport.byEquation(
                                structure,
                                equations.block(0, 0, options.shocks().size(), model.size()),
                                "Structural equations, B0")
                        .uncertain());
        if (names(estimate.restrictions(), Kind.LONG_RUN)) {
            findings = findings.withAll(LongRun.findings(structure, context));
        }
        if (!context.isDraw()) {
            findings = report(structure, equations, estimate, options, context).withAll(findings);
        }
        return new StructuralModel(model, options.shocks(), structure.impact(), findings);
    }

    private Estimate estimate(LinearModel model, Options options, Dataset data) {
        Restrictions restrictions = parse(options, model.sample(), data);
        int relations =
                model.facet(Cointegration.class).map(Cointegration::rank).orElse(0);
        if (options.transitory().size() > relations) {
            throw new InputException(
                    "transitory",
                    "no more shocks can be transitory than there are cointegrating relations, and this model has "
                            + relations + ". Use a 'vecm' of higher rank, or restrict single long-run effects.");
        }
        Equalities family = new Equalities(model, restrictions, Optional.empty());
        Equalities.Member generic = family.generic()
                .orElseThrow(() -> new InputException(
                        "restrictions",
                        "no set of independent shocks meets these equalities: they contradict each other, or leave a shock with no effect"
                                + " or a variable with no shock. Remove one."));
        RankCondition rank = identified(generic, options);
        family.requireUsableSigns(generic);
        Optional<Equalities.Member> rotation = rank.overidentifying() == 0 ? rotate(family) : Optional.empty();
        return new Estimate(
                restrictions,
                rank,
                independent(generic),
                rotation.isPresent(),
                rotation.map(List::of)
                        .orElseGet(() -> search(model, family, options, rank, Optional.empty())
                                .solutions(options.starts(), family.factor().lower())
                                .stream()
                                .sorted(Comparator.comparingLong(family::reversedShocks))
                                .toList()));
    }

    private static Optional<Equalities.Member> rotate(Equalities family) {
        return family.rotation()
                .map(
                        member -> family.signed(member)
                                .orElseThrow(
                                        () -> new NoSolutionException(
                                                "An inequality fails for either sign of its shock. Here it can only choose the sign: compare a response with 0.")));
    }

    private static MultiStart<Equalities.Member> search(
            LinearModel model,
            Equalities family,
            Options options,
            RankCondition rank,
            Optional<StructuralModel> point) {
        return new MultiStart<>(
                family,
                options.estimation().criterion(model, family.factor(), point),
                options.shocks().size(),
                rank.overidentifying() == 0);
    }

    private static int independent(Equalities.Member generic) {
        return generic.whitened().rows() * generic.whitened().rows()
                - generic.tangents().size();
    }

    private static RankCondition identified(Equalities.Member generic, Options options) {
        int size = generic.whitened().rows();
        int shocks = options.shocks().size();
        int needed = shocks * size - shocks * (shocks + 1) / 2;
        RankCondition rank = RankCondition.at(generic);
        rank.require(
                "restrictions",
                options.named(),
                shocks,
                "Independent equalities: " + independent(generic) + ", where at least " + needed + " are needed"
                        + (independent(generic) < needed
                                ? ", so the order condition fails."
                                : "; but the rank condition fails."));
        return rank;
    }

    private static StructuralModel structure(LinearModel model, Options options, Equalities.Member member) {
        return new StructuralModel(
                model,
                options.shocks(),
                member.impact().block(0, 0, model.size(), options.shocks().size()));
    }

    private static Findings report(
            StructuralModel structure, Matrix equations, Estimate estimate, Options options, RunContext context) {
        LinearModel model = structure.model();
        Equalities.Member member = estimate.solutions().get(0);
        CovarianceMisfit criterion =
                options.estimation().criterion(model, Cholesky.ofResiduals(model.covariance()), Optional.empty());
        if (estimate.rotated()) {
            context.ignores("starts", "the solution has a closed form");
        }
        if (estimate.rank().overidentifying() == 0) {
            context.ignores("estimation", "all estimators agree where the restrictions just identify");
        }
        String solver = estimate.rotated() ? "rotation, in closed form" : FitReport.solver(criterion, options.starts());
        Findings findings = FitReport.of(
                        model, solver, criterion, member, estimate.rank().overidentifying(), context)
                .with("independent_restrictions", estimate.independent());
        boolean onImpactOnly = estimate.restrictions().list().stream()
                .filter(Restriction::isEquality)
                .allMatch(line -> line.horizon() == 0
                        && Set.of(Kind.RESPONSE, Kind.CUMULATED, Kind.STRUCTURAL)
                                .containsAll(line.kinds()));
        if (onImpactOnly && structure.isComplete()) {
            findings = findings.with(
                            "impact_standard_errors",
                            FitReport.byShock(
                                    structure,
                                    errors(model, criterion, member, move -> Algebra.times(member.impact(), move)),
                                    "Standard errors of the impact"))
                    .with(
                            "structural_standard_errors",
                            FitReport.byEquation(
                                    structure,
                                    errors(model, criterion, member, move -> Algebra.times(move, equations)),
                                    "Standard errors of B0"));
        } else if (!onImpactOnly && estimate.rank().overidentifying() > 0) {
            context.warn(
                    "test-ignores-lags",
                    "Some restrictions involve the lag coefficients, which the test of overidentification takes as known."
                            + " It may therefore reject true restrictions too often. Before giving one up, identify without it and see whether its band holds the restricted value.");
        }
        return estimate.solutions().size() == 1
                ? findings
                : findings.withAll(FitReport.secondSolution(
                        structure(model, options, estimate.solutions().get(1)), context));
    }

    private static Matrix errors(
            LinearModel model, CovarianceMisfit criterion, Equalities.Member member, UnaryOperator<Matrix> change) {
        int size = model.size();
        Matrix derivatives = Stacks.rows(
                member.tangents().stream()
                        .map(tangent -> change.apply(Matrix.rowMajor(size, size, tangent))
                                .toArray())
                        .toList(),
                size * size);
        return Matrix.adopt(
                size,
                size,
                FitReport.standardErrors(
                        criterion,
                        member,
                        derivatives.transpose(),
                        model.regression().observations()));
    }

    private Restrictions parse(Options options, Sample sample, Dataset data) {
        List<String> named = options.named();
        Names.requireDistinct("shocks", named);
        Names.requireDistinct("transitory", options.transitory());
        Names.indicesOf("transitory", "shock", options.transitory(), named);
        if (options.shocks().isEmpty() || named.size() > sample.variables().size()) {
            throw new InputException(
                    "shocks", "name from 1 to " + sample.variables().size() + " shocks, counting other_shocks.");
        }
        List<String> lines = new ArrayList<>(options.restrictions());
        options.transitory()
                .forEach(shock -> sample.variables()
                        .forEach(variable -> lines.add("long_run('" + variable + "', '" + shock + "') = 0")));
        Restrictions restrictions = language.parse(lines, named, sample, data);
        Set<Integer> signed = new HashSet<>();
        for (Restriction restriction : restrictions.list()) {
            if (!restriction.isEquality()
                    && (restriction.shocks().size() > 1
                            || !signed.add(restriction.shocks().get(0)))) {
                throw restriction.refusal(
                        "here an inequality only fixes the sign of one shock, so give at most one for each, at a single horizon.");
            }
            if (restriction.isNarrative() || restriction.kinds().contains(Kind.CORRELATION)) {
                throw restriction.refusal(
                        "this scheme restricts the model's parameters, not the history of its shocks. Restrict a response instead.");
            }
        }
        return restrictions;
    }

    private static boolean names(Restrictions restrictions, Kind kind) {
        return restrictions.list().stream()
                .anyMatch(restriction -> restriction.kinds().contains(kind));
    }

    /** A stable VAR with nothing special about it, for checking a pattern before anything is estimated. */
    private static LinearModel genericModel(Sample sample) {
        RandomGenerator random = new Random(3);
        int size = sample.variables().size();
        int width = size * sample.initialRows();
        Matrix root = Matrix.of(2 * size, size, (i, j) -> random.nextGaussian());
        return new LinearModel(
                sample,
                Matrix.of(size, width, (i, j) -> random.nextDouble(-0.9, 0.9) / width),
                Matrix.zeros(size, sample.terms().size()),
                new LinearModel.Covariance(Algebra.crossProduct(root, root), sample.fittedRows(), 0));
    }
}
