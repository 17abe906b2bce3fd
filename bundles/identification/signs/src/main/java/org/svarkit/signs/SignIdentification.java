package org.svarkit.signs;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Extremes;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.signs.bounds.Bounder;
import org.svarkit.signs.bounds.Region;
import org.svarkit.signs.constraints.Block;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.constraints.SortedRestrictions;
import org.svarkit.signs.rotations.Givens;
import org.svarkit.signs.rotations.NarrativeOdds;

/** Set identification by inequalities and zeros of any kind (Kilian and Lütkepohl 2017, chapter 13). */
@Component(
        service = Identification.class,
        property = {Method.NAME + "=signs", Method.COMMON + "=true"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class SignIdentification implements Identification<SignIdentification.Options> {
    static final String NARRATIVE_PROBABILITY = "narrative_probability";

    /** By then a reduced form costs less than its rotations, and more would only make the draws depend on each other. */
    private static final int MOST_ROTATIONS = 200;

    private static final int LARGEST_GRID = 100_000;
    private static final int CONSTANT_ODDS_SUCCESSES = 2000;

    private final RestrictionLanguage language;

    public enum Rotation {
        HAAR,
        GIVENS,
        OULIARIS_PAGAN
    }

    public record Options(
            @Option(
                    value = "The shocks to identify; there may be fewer than variables.",
                    editor = Option.Editor.SHOCK_NAMES)
            List<String> shocks,

            @Option(
                    value = "Inequalities of any kind, and zeros, such as response(prices, monetary, 0..5) < 0.",
                    common = true,
                    editor = Option.Editor.RESTRICTIONS)
            List<String> restrictions,

            @Option(
                    value =
                            "How candidates are drawn: uniformly; by angles, which are uniform only for two variables; or through the elements of B0 above its unit diagonal.",
                    byDefault = "haar")
            Rotation rotation,

            @Option(
                    value = "With givens, the number of evenly spaced values of each angle, instead of random ones.",
                    min = 2)
            Optional<Integer> grid,

            @Option(
                    value =
                            "Neighbouring variables whose shocks alone are rotated. The others stay recursive. The names go to the block's shocks or, if there are more, to all in the order of the variables.",
                    byDefault = "[]")
            List<String> block,

            @Option(
                    value =
                            "The candidates for each reduced form; all that pass are kept. Default: as many as yield about one, up to 200.",
                    min = 1,
                    max = 1_000_000)
            Optional<Integer> rotations,

            @Option(
                    "Whether to try a candidate's columns in every order. It finds more models, of the same distribution. Default: only if a trial finds none without.")
            Optional<Boolean> permute,

            @Option(
                    value = "Whether to reject a candidate in which an unnamed shock has the pattern of a named one.",
                    byDefault = "false")
            boolean unique,

            @Option(
                    value =
                            "Whether zeros get the importance weights of Arias, Rubio-Ramírez and Waggoner, which depend on the units of the variables.",
                    byDefault = "true")
            boolean zeroWeights,

            @Option(
                    value = "Whether narratives get the importance weights of Antolín-Díaz and Rubio-Ramírez.",
                    byDefault = "true")
            boolean narrativeWeights,

            @Option(value = "The most candidates to try in all.", byDefault = "50000000", min = 1)
            long budget) {
        public Options {
            Names.requireDistinct("block", block);
            if (grid.isPresent() && (rotation != Rotation.GIVENS || rotations.isPresent())) {
                throw new InputException(
                        "grid",
                        "a grid of angles needs \"rotation\": \"givens\", and sets the number of rotations itself.");
            }
            if (!block.isEmpty() && rotation != Rotation.HAAR) {
                throw new InputException("block", "a block is rotated uniformly. Remove 'rotation'.");
            }
            if (permute.orElse(false) && (!block.isEmpty() || rotation == Rotation.OULIARIS_PAGAN)) {
                throw new InputException(
                        "permute", "here a column's place says which shock it is, so columns cannot be moved.");
            }
        }
    }

    /**
     * What the search at the estimate settles for all draws.
     *
     * @param model the one searched; a nonlinear model has others, for its further regimes or dates
     */
    private record Pilot(
            LinearModel model,
            SortedRestrictions rules,
            int rotations,
            boolean permutes,
            Findings details,
            IdentifiedSet found) {}

    @Activate
    public SignIdentification(@Reference RestrictionLanguage language) {
        this.language = language;
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Keeps the rotations that meet sign, shape, elasticity, zero, narrative and instrument restrictions. With 'posterior' the reduced form is drawn too; otherwise the result is the identified set at the estimate.",
                "Uhlig (2005); Rubio-Ramírez, Waggoner and Zha (2010); Arias, Rubio-Ramírez and Waggoner (2018); Antolín-Díaz and Rubio-Ramírez (2018); Kilian and Lütkepohl (2017), chapter 13",
                "{\"method\": \"signs\", \"shocks\": [\"monetary\"], \"restrictions\": [\"response(rate, monetary, 0..3) > 0\", \"response(inflation, monetary, 0..3) < 0\"]}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(sample -> rules(options, sample, outline.data()));
        return options;
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(options.shocks());
    }

    @Override
    public String assumptions(Options options) {
        return "The shocks are uncorrelated with unit variance"
                + (options.restrictions().isEmpty() ? "" : ", and meet the restrictions listed")
                + ". Many models do so. How much each counts follows from the way rotations are drawn, which the data cannot correct. Whatever is reported without a band belongs to the median-target model.";
    }

    @Override
    public Set<Guarantee> guarantees(Options options) {
        return Set.of(Guarantee.FITS_COVARIANCE);
    }

    @Override
    public Set<Feature> needs(Options options) {
        return Set.of(Feature.COVARIANCE, Feature.IDENTIFIED_SET);
    }

    @Override
    public long budget(Options options) {
        return options.budget();
    }

    @Override
    public IdentifiedSet identify(LinearModel model, Options options, RunContext context) {
        Pilot pilot = context.once(Pilot.class, () -> pilot(model, options, context));
        Optional<SliceChain.Sampled> sampled = model.facet(SliceChain.Sampled.class);
        if (sampled.isPresent()) {
            return new Batch(new RotationConstraints(pilot.rules(), model), options, pilot.details(), context.random())
                    .only(sampled.get().impact());
        }
        return context.isDraw() || !model.equals(pilot.model())
                ? new Batch(new RotationConstraints(pilot.rules(), model), options, pilot.details(), context.random())
                        .examine(pilot.rotations(), Integer.MAX_VALUE, pilot.permutes())
                        .merged()
                        .found("")
                : pilot.found();
    }

    @Override
    public Optional<Extremes> extremes(
            LinearModel model, Options options, Extremes.Request request, RunContext context) {
        if (options.rotation() == Rotation.OULIARIS_PAGAN) {
            return Optional.empty();
        }
        SortedRestrictions rules =
                context.once(SortedRestrictions.class, () -> rules(options, model.sample(), context.data()));
        Region region = new Region(
                new RotationConstraints(rules, model),
                Block.of(options.block(), model.variables(), rules),
                options.unique(),
                context.random());
        return Optional.of(new Bounder(region, request.models(), request.patience(), context.random())
                .extremes(request.statistics()));
    }

    private Pilot pilot(LinearModel model, Options options, RunContext context) {
        SortedRestrictions rules = rules(options, model.sample(), context.data());
        RotationConstraints space = new RotationConstraints(rules, model);
        if (rules.list().stream().anyMatch(restriction -> restriction.kinds().contains(Restriction.Kind.LONG_RUN))
                && Companion.longRun(model).isEmpty()) {
            context.warn(
                    "no-long-run",
                    "The model is not stable, so its responses have no long-run sum. long_run() restricts A(1)⁻¹B instead. Difference the trending series, or use the model 'vecm'.");
        }
        if (!rules.hasZeros()) {
            context.ignores("zero_weights", "no restriction is a zero");
        }
        if (NarrativeOdds.areConstant(rules)) {
            context.ignores(
                    "narrative_weights", "no narrative restriction has a probability that differs between models");
        }
        if (rules.shocks().size() == model.size()) {
            context.ignores("unique", "all shocks are named");
        }
        Block block = Block.of(options.block(), model.variables(), rules);
        if (IntStream.range(0, rules.shocks().size()).noneMatch(block::rotates)) {
            context.warn(
                    "block-unnamed",
                    "There are more names than the block has shocks, so they follow the order of the variables, and all go to recursive shocks. Name only the block's shocks, or all.");
        }
        Trial search = Trial.of(space, options, context);
        IdentifiedSet trial = search.found();
        int rotations = options.grid()
                .map(grid -> (int) Givens.gridPoints(model.size(), grid))
                .or(options::rotations)
                .orElse((int) Math.max(
                        1,
                        Math.min(
                                MOST_ROTATIONS,
                                trial.tried() / Math.max(1, trial.members().size()))));
        Findings details = Findings.EMPTY.with("rotations", rotations);
        if (search.permutes() && options.permute().isEmpty()) {
            details = details.with(
                    "permuted",
                    "A trial found no model with the columns in their places, so they are tried in every order.");
        }
        if (rules.narrative().length > 0 && NarrativeOdds.areConstant(rules)) {
            details = details.with(
                    NARRATIVE_PROBABILITY,
                    new NarrativeOdds(space, context.random(1)).probability(space.factor(), CONSTANT_ODDS_SUCCESSES));
        }
        for (int shock = 0; shock < rules.shocks().size(); shock++) {
            int place = shock;
            if (options.block().isEmpty()
                    && options.rotation() != Rotation.OULIARIS_PAGAN
                    && rules.list().stream()
                            .noneMatch(restriction -> !restriction.isEquality()
                                    && restriction.shocks().contains(place))) {
                context.warn(
                        "unsigned-shock",
                        "No inequality names the shock '" + rules.shocks().get(shock)
                                + "', so it is as likely as its negative, and its responses are centred on 0. Add a sign for it, or leave it unnamed.");
            }
        }
        return new Pilot(model, rules, rotations, search.permutes(), details, trial);
    }

    private SortedRestrictions rules(Options options, Sample sample, Dataset data) {
        SortedRestrictions rules =
                new SortedRestrictions(language, options.restrictions(), options.shocks(), sample, data);
        Block.of(options.block(), sample.variables(), rules);
        if (rules.hasZeros()
                && (options.rotation() != Rotation.HAAR
                        || options.permute().orElse(false)
                        || !options.block().isEmpty())) {
            throw new InputException(
                    "restrictions",
                    "a rotation meets a zero only if it is drawn to. Remove 'rotation', 'block' and 'permute', or the equalities.");
        }
        if (options.grid()
                .filter(grid -> Givens.gridPoints(sample.variables().size(), grid) > LARGEST_GRID)
                .isPresent()) {
            throw new InputException(
                    "grid",
                    "with " + sample.variables().size() + " variables this grid has more than " + LARGEST_GRID
                            + " points. Use a coarser one, or random angles.");
        }
        return rules;
    }
}
