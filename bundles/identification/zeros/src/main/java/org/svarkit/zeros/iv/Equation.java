package org.svarkit.zeros.iv;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Option;
import org.svarkit.expressions.LinearEquations;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** One structural equation: a variable on other current variables, all lags and the model's terms. */
public record Equation(
        @Option("The name of the equation's shock.") String shock,

        @Option(value = "The variable on the left, whose coefficient is 1.", refers = Option.Refers.VARIABLE)
        String variable,

        @Option(
                "The current variables on the right; a sum such as 'a + b' ties their coefficients. Default: all the others.")
        Optional<List<String>> regressors,

        @Option(
                value =
                        "In a VAR, variables whose current and lagged coefficients add up to zero, which frees a lag of each as an instrument.",
                byDefault = "[]",
                refers = Option.Refers.VARIABLE)
        List<String> differenced,

        @Option(
                value =
                        "In a VECM, whether the shock is permanent. The relations then leave the equation and serve as instruments.",
                byDefault = "false")
        boolean permanent,

        @Option(
                value = "Variables that this shock does not move on impact; their residuals serve as instruments.",
                byDefault = "[]",
                refers = Option.Refers.VARIABLE)
        List<String> instruments,

        @Option(value = "Whether the shocks of the earlier equations serve as instruments.", byDefault = "true")
        boolean earlierShocks) {

    public Equation {
        Names.requireDistinct("differenced", differenced);
        Names.requireDistinct("instruments", instruments);
    }

    List<String> regressorsAmong(List<String> variables) {
        return regressors.orElseGet(
                () -> variables.stream().filter(name -> !name.equals(variable)).toList());
    }

    /** [variable, regressor]. */
    Matrix weights(List<String> variables) {
        Matrix weights = Stacks.rows(
                        regressorsAmong(variables).stream()
                                .map(text -> LinearEquations.combination("equations", text, variables))
                                .toList(),
                        variables.size())
                .transpose();
        if (Subspaces.length(weights.row(Names.indexOf("equations", "variable", variable, variables))) > 0) {
            throw new InputException(
                    "equations",
                    "'" + variable + "' is on both sides of the equation of '" + shock
                            + "'. Take it out of the regressors.");
        }
        return weights;
    }
}
