package org.svarkit.scenarios;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;

/** The options that {@code policy-rule} and {@code optimal-policy} share. */
public record PolicyOptions(
        @Option(
                value = "The policy shocks, which all strike at the first step.",
                byDefault = "[]",
                refers = Option.Refers.SHOCK)
        List<String> policyShocks,

        @Option(value = "More policy shocks, from other analyses.", byDefault = "[]")
        List<BorrowedShock> borrowed,

        @Option(
                value = "The shock whose responses policy is to change. Default: it changes the forecast.",
                refers = Option.Refers.SHOCK)
        Optional<String> shock,

        @Option(
                value = "The last horizon of the responses, or the number of periods to forecast.",
                byDefault = "20",
                min = 1,
                max = 200)
        int horizon,

        @Option(
                value = "The future path of each exogenous series, as in forecast.",
                byDefault = "{}",
                refers = Option.Refers.SERIES,
                onlyWith = "!shock")
        Map<String, List<Double>> future) {
    public PolicyOptions {
        if (policyShocks.isEmpty() && borrowed.isEmpty()) {
            throw new InputException("policy_shocks", "name at least one.");
        }
        Names.requireDistinct("policy_shocks", instruments(policyShocks, borrowed));
        if (shock.filter(policyShocks::contains).isPresent()) {
            throw new InputException("shock", "a policy shock would only offset itself. Name another shock.");
        }
    }

    private static List<String> instruments(List<String> own, List<BorrowedShock> borrowed) {
        return Stream.concat(
                        own.stream(),
                        borrowed.stream().map(other -> other.name().orElse(other.shock())))
                .toList();
    }

    List<String> instruments() {
        return instruments(policyShocks, borrowed);
    }

    int steps() {
        return shock.isPresent() ? horizon + 1 : horizon;
    }

    Output.Needs needs() {
        return policyShocks.isEmpty() && shock.isEmpty() ? Output.Needs.MODEL : Output.Needs.SHOCKS;
    }

    /** @param series those that the rule or the loss names, under this key */
    void check(Outline outline, String key, Collection<String> series) {
        outline.sample().ifPresent(sample -> {
            ScenarioSeries quantities = ScenarioSeries.ahead(sample, outline.data());
            series.forEach(name -> quantities.requireLinear(key, name));
            borrowed.forEach(other -> other.read(sample.variables(), steps()));
        });
    }
}
