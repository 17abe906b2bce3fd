package org.svarkit.statistical.labels;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.Condition;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.api.restriction.Restrictions;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.statistics.TestStatistic;

/**
 * A {@link Naming}, parsed.
 *
 * @param own the scheme's restrictions
 * @param tests each with the scheme's inequalities too, since those say which shock is meant
 */
public record Hypotheses(List<String> shocks, Restrictions own, Map<String, Restrictions> tests) {

    public static Hypotheses parse(
            Naming naming, int count, RestrictionLanguage language, Sample sample, Dataset data) {
        List<String> shocks = naming.names(count);
        Restrictions own = language.parse(naming.restrictions(), shocks, sample, data);
        List<String> labels = own.list().stream()
                .filter(line -> !line.isEquality())
                .map(Restriction::text)
                .distinct()
                .toList();
        Map<String, Restrictions> tests = new LinkedHashMap<>();
        naming.tests().forEach((name, lines) -> {
            try {
                tests.put(
                        name,
                        language.parse(
                                Stream.concat(lines.stream(), labels.stream()).toList(), shocks, sample, data));
            } catch (InputException refusal) {
                throw new InputException("tests." + name, refusal.problem());
            }
        });
        return new Hypotheses(shocks, own, tests);
    }

    public static List<Restriction> equalities(Restrictions restrictions) {
        return restrictions.list().stream().filter(Restriction::isEquality).toList();
    }

    /** Left less right side of each equality. */
    public static double[] gaps(Restrictions restrictions, LinearModel model, Matrix impact) {
        return restrictions.on(model).stream()
                .filter(condition -> condition.restriction().isEquality())
                .mapToDouble(condition -> condition.margin(impact))
                .toArray();
    }

    /** Warns if this test of the imposed equalities rejects them at the 5% level. */
    public static void warnIfRejected(TestStatistic test, RunContext context) {
        if (test.pValue() < 0.05) {
            context.warn(
                    "restrictions-rejected",
                    String.format(
                            Locale.ROOT,
                            "The data reject the imposed equalities (p = %.3g), so the shocks that meet them may be far from those in the data. Move them from 'restrictions' to 'tests', and compare.",
                            test.pValue()));
        }
    }

    public boolean imposes() {
        return !equalities(own).isEmpty();
    }

    /** For each test with inequalities, whether the estimate meets them. */
    public Findings signChecks(LinearModel model, Matrix impact) {
        Findings checks = Findings.EMPTY;
        for (Map.Entry<String, Restrictions> test : tests.entrySet()) {
            List<Condition> signs = test.getValue().on(model).stream()
                    .filter(condition -> !condition.restriction().isEquality())
                    .filter(condition -> own.list().stream()
                            .noneMatch(label ->
                                    label.text().equals(condition.restriction().text())))
                    .toList();
            if (!signs.isEmpty()) {
                checks = checks.with(
                        "signs_hold/" + test.getKey(), signs.stream().allMatch(condition -> condition.holds(impact)));
            }
        }
        return checks;
    }
}
