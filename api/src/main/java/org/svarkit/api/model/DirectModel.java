package org.svarkit.api.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/**
 * Responses that are estimated directly, as by local projections, with no law of motion behind them. Inference works
 * through its facets: {@link DirectErrors}, {@link DirectRefit} or {@link Posterior}.
 */
public final class DirectModel implements Model {
    private final Sample sample;
    private final LabelledArray responses;
    private final Map<Class<?>, Object> facets;

    /**
     * A facet of a model that leaves its shocks to an identification scheme. Its responses are those to a unit of each
     * one-step error of this VAR, to which the scheme is applied.
     *
     * @param oneStep the VAR whose residuals are those errors
     */
    @Facet
    public record ReducedForm(LinearModel oneStep) {}

    /**
     * A facet: the variables whose responses are already summed over the horizons.
     *
     * @param variables their names
     */
    @Facet
    public record Cumulated(List<String> variables) {}

    /**
     * A model without facets.
     *
     * @param responses [variable, shock, horizon] from impact on, or [variable, shock, state, horizon]
     */
    public DirectModel(Sample sample, LabelledArray responses) {
        this(sample, responses, Map.of());
        List<String> axes = responses.axes().stream().map(Axis::name).toList();
        if (!axes.equals(List.of("variable", "shock", "horizon"))
                && !axes.equals(List.of("variable", "shock", "state", "horizon"))) {
            throw new IllegalArgumentException(
                    "the responses need the axes variable, shock, perhaps state, and horizon, not " + axes);
        }
    }

    private DirectModel(Sample sample, LabelledArray responses, Map<Class<?>, Object> facets) {
        this.sample = sample;
        this.responses = responses;
        this.facets = facets;
    }

    @Override
    public Sample sample() {
        return sample;
    }

    /** [variable, shock, horizon] from impact on, or [variable, shock, state, horizon]. */
    public LabelledArray responses() {
        return responses;
    }

    /** The labels of the responses' second axis. */
    public List<String> shocks() {
        return responses.axes().get(1).labels().stream().map(Object::toString).toList();
    }

    /** The states that responses differ between, if they do. */
    public Optional<Axis> states() {
        return responses.axes().stream()
                .filter(axis -> axis.name().equals("state"))
                .findFirst();
    }

    /** The last horizon. */
    public int horizon() {
        return responses.axes().get(responses.axes().size() - 1).size() - 1;
    }

    @Override
    public Findings details() {
        return facet(Findings.class).orElse(Findings.EMPTY);
    }

    @Override
    public <T> Optional<T> facet(Class<T> type) {
        return Optional.ofNullable(type.cast(facets.get(type)));
    }

    /** The same model with this facet, in place of any of its type. */
    public <T> DirectModel with(Class<T> type, T facet) {
        Map<Class<?>, Object> more = new HashMap<>(facets);
        more.put(type, facet);
        return new DirectModel(sample, responses, more);
    }

    /** The same model with what its estimator reports under {@code model}. */
    public DirectModel withDetails(Findings details) {
        return with(Findings.class, details);
    }

    /** The same sample, axes and facets with other responses, as in a draw. */
    public DirectModel withResponses(double[] values) {
        return new DirectModel(sample, responses.withValues(values), facets);
    }
}
