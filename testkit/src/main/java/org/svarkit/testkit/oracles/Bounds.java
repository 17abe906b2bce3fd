package org.svarkit.testkit.oracles;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.svarkit.api.run.Analysis;

/**
 * The bounds of an identified set agree with the model in the set that attains them. A shock that raises a variable on
 * impact can raise it by at most its forecast error's standard deviation. Six variables leave random rotations far from that.
 */
final class Bounds {
    private static final String SIX =
            "'variables': ['growth', 'inflation', 'rate', 'B.growth', 'B.inflation', 'outside'], 'lags': 1";
    private static final String RESTRICTIONS = "'restrictions': ['response(rate, policy, 0..1) > 0']";

    private Bounds() {}

    static List<Check> checks() {
        Case var = new Case(Analysis.EMPTY, World.STATIONARY.sample(0, 2000))
                .set("model", "{'method': 'var', " + SIX + "}");
        Case robust = var.set("model", "{'method': 'bvar', 'prior': 'jeffreys', " + SIX + "}")
                .set("identification", "{'method': 'signs', 'shocks': ['policy'], " + RESTRICTIONS + "}")
                .set(
                        "inference",
                        "{'method': 'robust-bayes', 'draws': 20, 'posterior': {'method': 'posterior', 'draws': 20}}");
        return List.of(
                check(
                        "robust-bayes",
                        robust.outputs("{'method': 'responses', 'horizon': 0}"),
                        "outputs/responses/mean_upper",
                        0.01),
                check(
                        "sign-confidence-sets",
                        var.outputs("{'method': 'sign-confidence-sets', 'shock': 'policy', 'horizon': 0, 'draws': 50, "
                                + RESTRICTIONS + "}"),
                        "outputs/sign-confidence-sets/set_upper",
                        1e-4),
                check(
                        "best-admissible",
                        var.set(
                                        "identification",
                                        "{'method': 'best-admissible', 'shocks': ['policy'], 'starts': 5, 'objective': 'response(rate, policy, 0)', "
                                                + RESTRICTIONS + "}")
                                .outputs("{'method': 'responses', 'horizon': 0}"),
                        "outputs/responses/estimate",
                        1e-4));
    }

    private static Check check(String method, Case analysis, String upper, double tolerance) {
        return new Check("agreement/a set's bound and the covariance/" + method, verdict -> {
            Map<String, Quantity> found = ResultNumbers.of(analysis.run()).byKey();
            verdict.judging(List.of(analysis));
            Tolerance.relative(tolerance)
                    .between(
                            Quantity.of(
                                    upper,
                                    Objects.requireNonNull(found.get(upper)).get("rate", "policy", 0)),
                            Quantity.of(
                                    upper,
                                    Math.sqrt(Objects.requireNonNull(found.get("model/covariance"))
                                            .get("rate", "rate"))))
                    .ifPresent(how -> verdict.fault(upper, how));
        });
    }
}
