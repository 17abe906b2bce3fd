package org.svarkit.projections.panel;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.DirectEstimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.DirectModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.projections.core.Origins;
import org.svarkit.projections.core.RegressionResponses;
import org.svarkit.projections.core.Response;

/** One response for all units of a panel, from a regression with fixed effects for each horizon. */
@Component(service = DirectEstimator.class, property = Method.NAME + "=panel-projections")
public final class PanelProjections implements DirectEstimator<PanelProjections.Options> {
    private static final int FEW_CLUSTERS = 20;

    public enum Effects {
        UNIT,
        UNIT_AND_DATE
    }

    public enum Errors {
        DRISCOLL_KRAAY,
        BY_UNIT,
        BY_DATE,
        TWO_WAY
    }

    public record Options(
            @Option("The variables that respond. Each unit has them under names such as US.gdp, as a long table gives.")
            List<String> variables,

            @Option("What rises by 1, and names the shock: a variable of each unit, or one series for all.")
            String impulse,

            @Option(value = "The units. Default: all that have the variables.", byDefault = "[]")
            List<String> units,

            @Option(
                    "The variables, or series for all units, whose lags are controls. Default: the variables and the impulse.")
            Optional<List<String>> controls,

            @Option(value = "The lags of the controls.", byDefault = "4", min = 0, max = 1000)
            int lags,

            @Option(value = "The last horizon; 0 is impact.", byDefault = "12", min = 0, max = 1000)
            int horizon,

            @Option(
                    value = "Whether the left side is the change since the date before the impulse, and not the level.",
                    byDefault = "false")
            boolean change,

            @Option(
                    value = "The fixed effects. Those of dates absorb an impulse that is common to all units.",
                    byDefault = "unit")
            Effects effects,

            @Option(
                    value = "Driscoll and Kraay's errors with h + 1 lags, or clusters of units, of dates, or of both.",
                    byDefault = "driscoll-kraay")
            Errors errors,

            @Option(
                    value = "Whether to remove the bias of order 1/T by the split-panel jackknife.",
                    byDefault = "false")
            boolean jackknife) {
        public Options {
            Names.requireDistinct("variables", variables);
            Names.requireDistinct("units", units);
            Names.requireDistinct("controls", controls.orElse(List.of()));
            if (variables.isEmpty()) {
                throw new InputException("variables", "list at least one.");
            }
        }

        List<String> lagged() {
            return lags == 0
                    ? List.of()
                    : controls.orElse(Stream.concat(variables.stream(), Stream.of(impulse))
                            .distinct()
                            .toList());
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Local projections on a panel, with fixed effects, clustered or Driscoll-Kraay errors, and a jackknife against their bias. Units may have gaps and spans of their own.",
                "Jordà (2005); Driscoll and Kraay (1998); Mei, Sheng and Shi (2025)",
                "{\"method\": \"panel-projections\", \"variables\": [\"growth\", \"rate\"], \"impulse\": \"rate\", \"lags\": 2}");
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(List.of(options.impulse()));
    }

    @Override
    public int horizon(Options options) {
        return options.horizon();
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(new PanelRows(data, options).sample());
    }

    @Override
    public DirectModel estimate(Dataset data, Options options, RunContext context) {
        PanelRows panel = new PanelRows(data, options);
        List<Response> responses = responses(panel, panel.origins(), options);
        if (context.analysis().get("inference").isEmpty()) {
            context.ignores("errors", "the analysis has no inference, such as delta");
        } else if (panel.isCommon(options.impulse()) && options.errors() == Errors.BY_UNIT) {
            context.warn(
                    "common-impulse",
                    "The impulse is common to all units, whose errors move together, so clusters of units give bands that are too narrow. Use the errors driscoll-kraay.");
        } else if ((options.errors() == Errors.BY_UNIT || options.errors() == Errors.TWO_WAY)
                && panel.units() < FEW_CLUSTERS) {
            context.warn(
                    "few-clusters",
                    "With " + panel.units()
                            + " units as clusters the bands are too narrow. Use the errors driscoll-kraay.");
        }
        DirectModel estimate = new DirectModel(
                        panel.sample(),
                        LabelledArray.of(
                                Response.values(responses),
                                new Axis("variable", options.variables()),
                                new Axis("shock", List.of(options.impulse())),
                                Axis.range("horizon", 0, options.horizon())))
                .withDetails(Findings.EMPTY
                        .with("units", panel.units())
                        .with(
                                "unit_observations",
                                panel.at(panel.origins(), options.variables().get(0), 0)
                                        .units()
                                        .length));
        return new RegressionResponses(
                        estimate,
                        responses,
                        panel.origins(),
                        options.horizon() + 1,
                        drawn -> responses(panel, drawn, options))
                .model();
    }

    private static List<Response> responses(PanelRows panel, Origins origins, Options options) {
        return options.variables().stream()
                .flatMap(variable -> IntStream.rangeClosed(0, options.horizon())
                        .mapToObj(h -> panel.at(origins, variable, h).response(options, h + 1)))
                .toList();
    }
}
