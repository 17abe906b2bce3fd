package org.svarkit.api.method;

import java.util.Optional;
import java.util.function.Function;

/** An option with two forms that JSON tells apart, such as a number or an object. Exactly one is present. */
public record Either<A, B>(Optional<A> first, Optional<B> second) {
    public Either {
        if (first.isPresent() == second.isPresent()) {
            throw new IllegalArgumentException("exactly one form must be present");
        }
    }

    public static <A, B> Either<A, B> ofFirst(A value) {
        return new Either<>(Optional.of(value), Optional.empty());
    }

    public static <A, B> Either<A, B> ofSecond(B value) {
        return new Either<>(Optional.empty(), Optional.of(value));
    }

    public <R> R map(Function<A, R> ifFirst, Function<B, R> ifSecond) {
        return first.isPresent() ? ifFirst.apply(first.get()) : ifSecond.apply(second.orElseThrow());
    }
}
