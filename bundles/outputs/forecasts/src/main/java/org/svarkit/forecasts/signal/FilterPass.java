package org.svarkit.forecasts.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Cancellation;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Period;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.PanelSeries;
import org.svarkit.api.model.Term;
import org.svarkit.forecasts.signal.JointNormal.Sum;
import org.svarkit.numerics.dynamics.ErrorFactors;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;

/** One pass of the Kalman filter. It keeps the unknowns of the dates asked for, so that at its end they are smoothed too. */
final class FilterPass {

    private final Signals signals;
    private final LinearModel model;
    private final Vintage vintage;
    private final List<String> wanted;
    private final int start;
    private final int from;
    private final int to;
    private final int firstDate;
    private final int depth;
    private final JointNormal normal = new JointNormal();

    /** By the date from the start. */
    private final List<Sum[]> states = new ArrayList<>();

    private final Map<Vintage.Cell, Sum> unpublished = new HashMap<>();

    FilterPass(Signals signals, Vintage vintage, List<String> wanted, int start, int from, int to) {
        this.signals = signals;
        this.model = signals.states();
        this.vintage = vintage;
        this.wanted = wanted;
        this.start = start;
        this.from = from;
        this.to = to;
        firstDate = model.sample().dates().first().ordinal();
        depth = IntStream.concat(
                        signals.panel().values().stream()
                                .mapToInt(equation -> equation.loadings().rows()),
                        signals.aggregates().weights().values().stream().mapToInt(List::size))
                .reduce(model.lags(), Math::max);
    }

    NormalPaths run() {
        return run(to);
    }

    /** The same means without their errors. After the last published value the states follow the recursion alone. */
    NormalPaths means() {
        List<String> seen = Stream.concat(model.variables().stream(), signals.panel().keySet().stream())
                .toList();
        NormalPaths paths = run(IntStream.iterate(to, date -> date >= start, date -> date - 1)
                .filter(date -> seen.stream().anyMatch(name -> !Double.isNaN(vintage.at(name, date))))
                .findFirst()
                .orElse(start - 1));
        return new NormalPaths(paths.series(), paths.first(), paths.steps(), paths.means(), List::of);
    }

    private NormalPaths run(int lastUncertain) {
        int end = model.sample().dates().last().ordinal();
        List<Matrix> ahead = ErrorFactors.ahead(model, Math.max(1, lastUncertain - end));
        Matrix usual = Cholesky.ofResiduals(model.covariance()).lower();
        for (int date = start; date <= to; date++) {
            Cancellation.count(100_000);
            if (date > lastUncertain) {
                states.add(Arrays.stream(predicted(date))
                        .map(sum -> new Sum(normal.mean(sum)))
                        .toArray(Sum[]::new));
            } else {
                advance(date, date > end ? ahead.get(date - end - 1) : usual);
            }
            observeStates(date);
            for (PanelSeries.Equation equation : signals.panel().values()) {
                observe(equation, date);
            }
            if (date - depth >= start && date < from) {
                Arrays.stream(states.get(date - depth - start)).forEach(normal::forget);
            }
        }
        List<Sum> cells = wanted.stream()
                .flatMap(name -> IntStream.rangeClosed(from, to).mapToObj(date -> published(name, date)))
                .toList();
        return new NormalPaths(
                wanted,
                new Period(model.sample().dates().frequency(), from),
                to - from + 1,
                cells.stream().mapToDouble(normal::mean).toArray(),
                () -> normal.factor().stream()
                        .map(column -> cells.stream()
                                .mapToDouble(cell -> cell.dot(column))
                                .toArray())
                        .toList());
    }

    private void advance(int date, Matrix factor) {
        Sum[] errors = new Sum[factor.columns()];
        Arrays.setAll(errors, k -> Sum.of(normal.add(new Sum(0), 1)));
        Sum[] now = predicted(date);
        for (int i = 0; i < now.length; i++) {
            for (int k = 0; k < errors.length; k++) {
                now[i].plus(factor.get(i, k), errors[k]);
            }
            now[i] = Sum.of(normal.add(now[i], 0));
        }
        Arrays.stream(errors).forEach(normal::forget);
        states.add(now);
    }

    /** The states of a date without its errors. */
    private Sum[] predicted(int date) {
        int size = model.size();
        double[] terms = model.sample().terms().stream()
                .mapToDouble(term -> value(term, date))
                .toArray();
        List<Sum> lagged = IntStream.rangeClosed(1, model.lags())
                .boxed()
                .flatMap(lag -> IntStream.range(0, size).mapToObj(j -> state(j, date - lag)))
                .toList();
        Sum[] now = new Sum[size];
        for (int i = 0; i < size; i++) {
            Sum sum = new Sum(Subspaces.dot(model.termCoefficients().row(i), terms));
            for (int j = 0; j < lagged.size(); j++) {
                sum.plus(model.slopes().get(i, j), lagged.get(j));
            }
            now[i] = sum;
        }
        return now;
    }

    private double value(Term term, int date) {
        double value = term.series()
                .map(name -> vintage.at(name, date - term.lag()))
                .orElseGet(() -> term.values().applyAsDouble(date - firstDate));
        if (Double.isNaN(value)) {
            throw new InputException("the exogenous series '" + term.series().orElse(term.name()) + "' has no value in "
                    + new Period(model.sample().dates().frequency(), date - term.lag())
                    + ". Give its path, or use a shorter horizon.");
        }
        return value;
    }

    /** Before the start a state is its published value, or else what the model's sample has for it. */
    private Sum state(int index, int date) {
        if (date >= start) {
            return states.get(date - start)[index];
        }
        String name = model.variables().get(index);
        double value = isSeenAlone(name) ? vintage.at(name, date) : Double.NaN;
        return new Sum(
                !Double.isNaN(value) || date < firstDate
                        ? value
                        : model.sample().values().get(date - firstDate, index));
    }

    private boolean isSeenAlone(String name) {
        return !signals.panel().containsKey(name)
                && signals.aggregates().of(name).size() == 1;
    }

    private Sum aggregate(int index, int date) {
        List<Double> weights = signals.aggregates().of(model.variables().get(index));
        Sum sum = new Sum(0);
        IntStream.range(0, weights.size()).forEach(lag -> sum.plus(weights.get(lag), state(index, date - lag)));
        return sum;
    }

    private void observeStates(int date) {
        for (int i = 0; i < model.size(); i++) {
            String name = model.variables().get(i);
            double value = signals.panel().containsKey(name) ? Double.NaN : vintage.at(name, date);
            if (!Double.isNaN(value)) {
                normal.observe(aggregate(i, date), 0, value);
                if (isSeenAlone(name)) {
                    normal.forget(state(i, date));
                    states.get(date - start)[i] = new Sum(value);
                }
            }
        }
    }

    /** A value whose own lags are neither published nor followed tells nothing. */
    private void observe(PanelSeries.Equation equation, int date) {
        String name = equation.values().name();
        double value = vintage.at(name, date);
        boolean isFollowed = (date >= from || !equation.ownLags().isEmpty()) && wanted.contains(name);
        if (Double.isNaN(value) ? !isFollowed : signals.isOutlier(name, date)) {
            return;
        }
        Sum sum = new Sum(equation.constant());
        for (int lag = 0; lag < equation.loadings().rows(); lag++) {
            for (int k = 0; k < model.size(); k++) {
                sum.plus(equation.loadings().get(lag, k), state(k, date - lag));
            }
        }
        for (int lag = 1; lag <= equation.ownLags().size(); lag++) {
            sum.plus(equation.ownLags().get(lag - 1), published(name, date - lag));
        }
        if (Double.isNaN(value)) {
            unpublished.put(
                    new Vintage.Cell(name, date),
                    Sum.of(normal.add(
                            Double.isNaN(normal.mean(sum)) ? new Sum(mean(equation)) : sum, equation.variance())));
        } else if (!Double.isNaN(normal.mean(sum))) {
            normal.observe(sum, equation.variance(), value);
        }
    }

    private static double mean(PanelSeries.Equation equation) {
        return Arrays.stream(equation.values().toArray())
                .filter(Double::isFinite)
                .average()
                .orElse(0);
    }

    private Sum published(String name, int date) {
        double value = vintage.at(name, date);
        int index = model.variables().indexOf(name);
        return !Double.isNaN(value)
                ? new Sum(value)
                : index >= 0 && !signals.panel().containsKey(name)
                        ? aggregate(index, date)
                        : unpublished.getOrDefault(new Vintage.Cell(name, date), new Sum(Double.NaN));
    }
}
