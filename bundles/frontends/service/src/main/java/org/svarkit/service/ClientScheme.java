package org.svarkit.service;

import com.google.gson.JsonElement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.dynamics.Shocks;

/** An identification that the client computes. It sees the regression as it was estimated, and the lags that make the responses. */
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
record ClientScheme(
        String name, String summary, List<String> usualShocks, Feature needed, boolean fitsCovariance, Line line)
        implements Identification.Batched<ClientScheme.Options> {

    public record Options(
            @Option("The names of the shocks, one for each column of the impact matrix.")
            Optional<List<String>> shocks,

            @Option(value = "Further arguments of the function, by name.", byDefault = "{}")
            Map<String, Object> arguments) {}

    /** Sends the client a request, and waits for its answer. */
    interface Line {
        Object ask(Object request, RunContext context) throws ExecutionException;
    }

    /** Ends the whole run, where a refusal would end only one cell of a sweep. */
    static final class Failed extends CancellationException {
        private static final long serialVersionUID = 1;

        private final transient CallError error;

        Failed(String name, String problem, Map<String, Object> more) {
            error = CallError.of(ErrorKind.SCHEME, "identification", "the scheme '" + name + "' " + problem, more);
        }

        CallError error() {
            return error;
        }
    }

    /** The answers for the models that one run has announced. */
    private static final class Prepared {
        final Map<LinearModel, Supplier<Identified>> answers = Collections.synchronizedMap(new IdentityHashMap<>());
    }

    private record Models(
            String name,
            Map<String, Object> arguments,
            List<String> variables,
            int lags,
            int observations,
            int count,
            double[] covariance,
            double[] lagCoefficients,
            double[] longRun,
            Optional<double[]> residuals) {}

    @Override
    public Description<Options> description() {
        return new Description<>(Options.class, summary, "The user's own program", "{\"method\": \"" + name + "\"}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        Optional<List<String>> shocks =
                options.shocks().or(() -> Optional.of(usualShocks).filter(names -> !names.isEmpty()));
        shocks.ifPresent(names -> Names.requireDistinct("shocks", names));
        return new Options(shocks, options.arguments());
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return options.shocks();
    }

    @Override
    public Set<Guarantee> guarantees(Options options) {
        return Set.of();
    }

    @Override
    public Set<Feature> needs(Options options) {
        return Set.of(needed);
    }

    @Override
    public void prepare(List<LinearModel> models, Options options, RunContext context) {
        Prepared prepared = context.once(Prepared.class, Prepared::new);
        // A bootstrap may choose the lags anew in each draw.
        models.stream()
                .collect(Collectors.groupingBy(ExtraLags::usedLags))
                .values()
                .forEach(alike -> {
                    List<Supplier<Identified>> answers = ask(alike, options, context);
                    IntStream.range(0, alike.size()).forEach(i -> prepared.answers.put(alike.get(i), answers.get(i)));
                });
    }

    @Override
    public Identified identify(LinearModel model, Options options, RunContext context) {
        Supplier<Identified> prepared =
                context.once(Prepared.class, Prepared::new).answers.remove(model);
        return (prepared != null
                        ? prepared
                        : ask(List.of(model), options, context).get(0))
                .get();
    }

    private List<Supplier<Identified>> ask(List<LinearModel> models, Options options, RunContext context) {
        try {
            return answers(
                    models,
                    options,
                    line.ask(request(models, options), context) instanceof JsonElement json
                                    && RequestTrees.tree(json) instanceof Map<?, ?> keys
                            ? keys
                            : Map.of());
        } catch (ExecutionException thrown) {
            Object cause = thrown.getCause() instanceof ResponseErrorException error
                            && error.getResponseError().getData() instanceof JsonElement data
                    ? RequestTrees.tree(data)
                    : Map.of();
            throw new Failed(
                    name,
                    "failed: "
                            + Objects.requireNonNullElse(thrown.getCause(), thrown)
                                    .getMessage(),
                    Map.of("cause", cause));
        }
    }

    private Models request(List<LinearModel> models, Options options) {
        LinearModel first = models.get(0);
        int size = first.size();
        int lags = ExtraLags.usedLags(first);
        Matrix missing = Matrix.of(size, size, (i, j) -> Double.NaN);
        return new Models(
                name,
                options.arguments(),
                first.variables(),
                lags,
                first.regression().observations(),
                models.size(),
                stacked(models.stream().map(LinearModel::covariance)),
                stacked(models.stream()
                        .flatMap(model -> IntStream.rangeClosed(1, lags).mapToObj(model::lagMatrix))),
                stacked(models.stream().map(model -> Companion.longRun(model).orElse(missing))),
                needed.equals(Feature.COVARIANCE)
                        ? Optional.empty()
                        : Optional.of(stacked(
                                models.stream().map(model -> model.regression().residuals()))));
    }

    private static double[] stacked(Stream<Matrix> matrices) {
        return matrices.flatMapToDouble(matrix -> DoubleStream.of(matrix.toArray()))
                .toArray();
    }

    private List<Supplier<Identified>> answers(List<LinearModel> models, Options options, Map<?, ?> reply) {
        Map<Long, String> failures = new HashMap<>();
        for (Object entry : reply.get("failures") instanceof List<?> list ? list : List.of()) {
            if (entry instanceof Map<?, ?> failure
                    && failure.get("model") instanceof Long index
                    && index >= 0
                    && index < models.size()) {
                failures.put(index, "The scheme '" + name + "' found no shocks: " + failure.get("message"));
            }
        }
        double[] impacts = RequestTrees.numbers("impacts", reply.get("impacts"));
        int size = models.get(0).size();
        int rows = size * (models.size() - failures.size());
        if (rows > 0 && (impacts.length == 0 || impacts.length % rows != 0 || impacts.length / rows > size)) {
            throw new Failed(
                    name,
                    "must give an impact matrix with a row for each of the " + size + " variables, and from 1 to "
                            + size + " columns.",
                    Map.of());
        }
        List<Supplier<Identified>> answers = new ArrayList<>();
        int from = 0;
        for (LinearModel model : models) {
            String failure = failures.get((long) answers.size());
            if (failure != null) {
                answers.add(() -> {
                    throw new NoSolutionException(failure);
                });
            } else {
                int columns = impacts.length / rows;
                Matrix impact = Matrix.adopt(size, columns, Arrays.copyOfRange(impacts, from, from + size * columns));
                from += size * columns;
                answers.add(() ->
                        structure(model, impact, options.shocks().orElseGet(() -> shocks(reply, model, columns))));
            }
        }
        return answers;
    }

    private static List<String> shocks(Map<?, ?> reply, LinearModel model, int columns) {
        if (reply.get("shocks") instanceof List<?> names) {
            return names.stream().map(Object::toString).toList();
        }
        return columns == model.size()
                ? model.variables()
                : IntStream.rangeClosed(1, columns).mapToObj(j -> "shock" + j).toList();
    }

    private StructuralModel structure(LinearModel model, Matrix impact, List<String> shocks) {
        if (shocks.size() != impact.columns()) {
            throw new Failed(
                    name, "gave " + impact.columns() + " columns for the shocks " + Names.list(shocks) + ".", Map.of());
        } else if (!impact.isFinite()) {
            throw new Failed(name, "gave an impact matrix with missing or infinite numbers.", Map.of());
        } else if (fitsCovariance && !Shocks.fitCovariance(impact, model.covariance())) {
            throw new Failed(
                    name,
                    "gave an impact matrix B whose shocks are correlated or not of unit variance: B'Σ⁻¹B is not the identity."
                            + " Check whether B is transposed. If the scheme is over-identified, register it with fits_covariance false.",
                    Map.of());
        }
        return new StructuralModel(model, shocks, impact);
    }
}
