package org.svarkit.factors.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;
import org.svarkit.factors.panel.FactorChoice;
import org.svarkit.factors.panel.PanelOptions;
import org.svarkit.factors.panel.Patterns;
import org.svarkit.factors.panel.StandardisedPanel;

/** The options that the FAVAR and the dynamic factor model share. */
public record FactorOptions(
        @Option(value = "", inline = true) PanelOptions panel,

        @Option(
                value = "The number of static factors, or a criterion that chooses it; {} takes icp2.",
                byDefault = "{}",
                min = 0,
                max = 200)
        Either<Integer, FactorChoice> factors,

        @Option(value = "The lags of the factors' VAR.", min = 1, max = 1000)
        int lags,

        @Option(
                value =
                        "Series of the panel whose common components take the place and the names of the first factors. Default: those that the scheme names as variables.",
                byDefault = "[]",
                refers = Option.Refers.SERIES)
        List<String> named,

        @Option(
                value =
                        "Series in first differences, whose responses are summed back to levels: names or patterns. Those that the reader transformed need no mention.",
                byDefault = "[]")
        List<String> differenced,

        @Option(value = "Likewise, series in second differences.", byDefault = "[]")
        List<String> twiceDifferenced,

        @Option(
                value =
                        "Whether a bootstrap estimates the factors again from each artificial panel, or only their loadings and VAR.",
                byDefault = "true")
        boolean reestimate,

        @Option(
                value =
                        "How a bootstrap draws the idiosyncratic parts: whole dates of their residuals, or each as a Gaussian autoregression.",
                byDefault = "resampled")
        Idiosyncratic idiosyncratic,

        @Option(
                value = "The order of those autoregressions.",
                byDefault = "4",
                min = 0,
                max = 24,
                onlyWith = "idiosyncratic=gaussian-ar")
        int idiosyncraticLags,

        @Option(
                "Estimates factors, loadings and VAR together by Gibbs sampling, for the inference posterior; {} takes a prior of the form in Bernanke, Boivin and Eliasz.")
        Optional<FactorPrior> prior) {
    public enum Idiosyncratic {
        RESAMPLED,
        GAUSSIAN_AR
    }

    public FactorOptions {
        Names.requireDistinct("named", named);
    }

    int count(StandardisedPanel of) {
        return factors.map(fixed -> fixed, choice -> choice.on(of).best());
    }

    /** How often each series of the data was differenced. */
    Map<String, Integer> differences(Dataset data) {
        Map<String, Integer> times = new HashMap<>();
        data.series().forEach(series -> times.put(series.name(), series.differences()));
        Patterns.select("differenced", differenced, data.names()).forEach(name -> times.put(name, 1));
        Patterns.select("twice_differenced", twiceDifferenced, data.names()).forEach(name -> times.put(name, 2));
        return times;
    }
}
