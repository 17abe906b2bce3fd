package org.svarkit.api.restriction;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.svarkit.api.InputException;

/**
 * One equality or inequality.
 *
 * @param text its line
 * @param line the position of that line in the list, from 0
 * @param isEquality whether its relation is {@code =}
 * @param isStrict whether equal sides break it
 * @param shocks the positions of the shocks that it names, ascending
 * @param variables the variables that it names
 * @param kinds the quantities that it names
 * @param isLinear whether {@link Condition#linear} can state it
 * @param horizon the longest finite horizon that it needs, which tells its cost
 */
public record Restriction(
        String text,
        int line,
        boolean isEquality,
        boolean isStrict,
        List<Integer> shocks,
        List<String> variables,
        Set<Kind> kinds,
        boolean isLinear,
        int horizon) {
    /** The quantities that a restriction can name. */
    public enum Kind {
        /** {@code response}: the response at a horizon. */
        RESPONSE,
        /** {@code cumulated}: the sum of the responses up to a horizon. */
        CUMULATED,
        /** {@code long_run}: the permanent effect. */
        LONG_RUN,
        /** {@code structural}: a coefficient of B0. */
        STRUCTURAL,
        /** {@code share}: a share of the forecast error variance. */
        SHARE,
        /** {@code shock}: a shock's value at a date. */
        SHOCK,
        /** {@code contribution}: what a shock adds to a variable over some dates. */
        CONTRIBUTION,
        /** {@code dominant}: a contribution larger in size than that of any other shock. */
        DOMINANT,
        /** {@code overwhelming}: a contribution larger in size than those of all others together. */
        OVERWHELMING,
        /** {@code correlation}: that of a shock with a series. */
        CORRELATION
    }

    /** Copies the lists and the set. */
    public Restriction {
        shocks = List.copyOf(shocks);
        variables = List.copyOf(variables);
        kinds = Set.copyOf(kinds);
    }

    /** Whether it is about the shocks at given dates, so that a sampler needs narrative importance weights. */
    public boolean isNarrative() {
        return !Collections.disjoint(kinds, Set.of(Kind.SHOCK, Kind.CONTRIBUTION, Kind.DOMINANT, Kind.OVERWHELMING));
    }

    /** A refusal that quotes the line. */
    public InputException refusal(String problem) {
        return new InputException("restrictions", problem + "\n  " + text);
    }
}
