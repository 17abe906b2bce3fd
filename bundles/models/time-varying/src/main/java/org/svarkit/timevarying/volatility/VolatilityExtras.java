package org.svarkit.timevarying.volatility;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.result.Axis;
import org.svarkit.common.chains.Horseshoe;

/**
 * What a state holds after the walks: the outliers' probabilities, and then the horseshoe's scales. The outliers themselves are
 * drawn afresh at the start of each sweep.
 */
record VolatilityExtras(VolatilityLayout layout, Optional<Outliers> outliers, Optional<Horseshoe> horseshoe) {
    static VolatilityExtras none(VolatilityLayout layout) {
        return new VolatilityExtras(layout, Optional.empty(), Optional.empty());
    }

    int start() {
        return layout.errors().walks().get(layout.size() - 1).end();
    }

    /** Where the probability of an outlier in a shock is. */
    int probability(int shock) {
        return start() + (outliers.orElseThrow().common() ? 0 : shock);
    }

    int horseshoeStart() {
        return start() + outliers.map(rule -> rule.count(layout.size())).orElse(0);
    }

    int end() {
        return horseshoeStart() + horseshoe.map(prior -> prior.names().size()).orElse(0);
    }

    String name(int cell) {
        return cell >= horseshoeStart()
                ? horseshoe.orElseThrow().names().get(cell - horseshoeStart())
                : "probability of an outlier in " + struck().label(cell - start());
    }

    Axis struck() {
        return new Axis(
                "shock",
                outliers.orElseThrow().common()
                        ? List.of("all")
                        : layout.sample().variables());
    }
}
