package org.svarkit.api.method;

import java.util.Optional;
import java.util.function.Function;

/**
 * An option with two forms that JSON tells apart, such as a number or an object. Exactly one is present.
 *
 * @param <A> the type of the first form
 * @param <B> the type of the second form
 * @param first present in the first form
 * @param second present in the second form
 */
public record Either<A, B>(Optional<A> first, Optional<B> second) {
    /** Checks that exactly one is present. */
    public Either {
        if (first.isPresent() == second.isPresent()) {
            throw new IllegalArgumentException("exactly one form must be present");
        }
    }

    /** A value of the first form. */
    public static <A, B> Either<A, B> ofFirst(A value) {
        return new Either<>(Optional.of(value), Optional.empty());
    }

    /** A value of the second form. */
    public static <A, B> Either<A, B> ofSecond(B value) {
        return new Either<>(Optional.empty(), Optional.of(value));
    }

    /** Applies the function for the form that is present. */
    public <R> R map(Function<A, R> ifFirst, Function<B, R> ifSecond) {
        return first.isPresent() ? ifFirst.apply(first.get()) : ifSecond.apply(second.orElseThrow());
    }
}
