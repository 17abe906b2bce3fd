package org.svarkit.dsge;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * Fry and Pagan's (2005, section 3) sufficient conditions for some variables of z_t = P z_(t-1) + G u_t to follow a
 * VAR(1) of their own: the dropped ones do not enter their equations, or enter only as identities of the kept ones.
 */
@Component(
        service = Output.class,
        property = {Method.NAME + "=subsystem", Method.FORMER_PROVIDER + "=org.svarkit.theory"})
public final class Subsystem implements Output<Subsystem.Options> {
    private static final double ZERO = 1e-9;

    public record Options(
            @Option("A name for each variable of the full system. Write a longer VAR in companion form.")
            List<String> variables,

            @Option("P, [variable, variable].") Matrix transition,

            @Option("G, [variable, shock]. Identities make it short of full rank.")
            Matrix impact,

            @Option("The variables to keep.") List<String> keep) {
        public Options {
            Names.requireDistinct("variables", variables);
            Names.requireDistinct("keep", keep);
            if (Names.indicesOf("keep", "variable", keep, variables).length == 0) {
                throw new InputException("keep", "name at least one variable.");
            }
            Matrices.requireFilled("transition", transition, variables.size(), variables.size());
            Matrices.requireFilled("impact", impact, variables.size(), Math.max(1, impact.columns()));
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Whether some variables of a known system follow a finite VAR of their own.",
                "Fry and Pagan (2005), section 3",
                "{\"method\": \"subsystem\", \"variables\": [\"capital\", \"output\"], \"transition\": [[0.9, 0], [0.3, 0]], \"impact\": [[0.2], [1]], \"keep\": [\"output\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        int size = options.variables().size();
        int[] kept = Names.indicesOf("keep", "variable", options.keep(), options.variables());
        Matrix dropped = Matrix.of(
                kept.length,
                size,
                (i, j) -> options.keep().contains(options.variables().get(j))
                        ? 0
                        : options.transition().get(kept[i], j));
        // The responses at the first horizons span every value that z can take.
        Matrix reachable = Matrix.adopt(
                size,
                options.impact().columns() * size,
                Paths.responses(options.transition(), options.impact(), size - 1));
        Matrix own = reachable.selectRows(kept);
        Matrix effects = Algebra.times(dropped, reachable);
        Matrix both = Stacks.above(own, effects);
        boolean absent = Algebra.maxAbs(dropped) == 0;
        boolean finite = absent || rank(both) == rank(own);
        return Findings.EMPTY
                .with("conditions_met", finite)
                .with(
                        "verdict",
                        absent
                                ? "The dropped variables do not enter the kept equations, so the kept variables follow a VAR(1)."
                                : finite
                                        ? "The dropped variables enter only as identities of the kept ones, so those follow a VAR(1)."
                                        : "The dropped variables carry a past of their own, so the kept ones need not follow a finite VAR. Keep the stocks whose lags enter.");
    }

    private static int rank(Matrix matrix) {
        return Subspaces.of(Subspaces.unitRows(matrix)).rank(ZERO);
    }
}
