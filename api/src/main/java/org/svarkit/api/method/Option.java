package org.svarkit.api.method;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Describes a component of an options record. Its key is the component's name in snake_case.
 *
 * <p>Its type may be {@code int}, {@code long}, {@code double}, {@code boolean}, {@code String}, an enum (written in
 * kebab-case), {@link org.svarkit.api.data.Period}, {@link org.svarkit.api.Matrix} (null is NaN), {@link org.svarkit.api.data.Series} (given by name), {@link java.nio.file.Path} (found like a
 * data file), another such record, {@link Configured}, {@link Either}, {@code List}, {@code Map} from strings, or
 * {@code Optional}. It is required unless it is {@code Optional} or has a {@link #byDefault}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Option {

    /** What the option means, for help. */
    String value();

    /** The default as JSON; a word needs no quotes. */
    String byDefault() default "";

    /** The least number allowed, also for the numbers in a list. */
    double min() default Double.NEGATIVE_INFINITY;

    /** The greatest number allowed, also for the numbers in a list. */
    double max() default Double.POSITIVE_INFINITY;

    /** What the option's words, or the keys of its map, refer to. The engine checks them and the shell completes them. */
    Refers refers() default Refers.NOTHING;

    /** For a record that several methods share: its keys stand among the method's own, not under a key. */
    boolean inline() default false;

    /** For a {@link java.nio.file.Path}: the method writes this file, which need not exist. It is relative to the analysis file. */
    boolean written() default false;

    /**
     * When the option has an effect; set otherwise, it gets a warning. All conditions must hold. Each is about the keys
     * beside it: {@code "errors=robust|hac"}, {@code "errors!=gaussian"}, {@code "draws"} (given, and not 0, false or
     * empty), {@code "!draws"}, or several of these with {@code " or "} between them.
     */
    String[] onlyWith() default {};

    /** For an output: unless the user gives this option, it is that of the inference with the same key, such as {@code levels}. */
    boolean followsInference() default false;

    /** For a list of numbers: null leaves a gap, which the method sees as NaN. */
    boolean gaps() default false;

    /**
     * Whether a form shows the option at once, as it does every required one. If a method marks none, its first three are shown.
     */
    boolean common() default false;

    /** How a form edits the option, where its type does not tell. */
    Editor editor() default Editor.PLAIN;

    /** The editors of a form. */
    enum Editor {
        /** The one that follows from the type. */
        PLAIN,
        /** A list that puts all of the model's variables in order. */
        ORDER,
        /** A list of lines in the restriction language. */
        RESTRICTIONS,
        /** A list that names the shocks, which the order or the restrictions beside it edit too. */
        SHOCK_NAMES,
        /** The future values of the {@code variable} beside it. */
        PATH
    }

    /** The kinds of name that an analysis defines. */
    enum Refers {
        /** The words are not names of the analysis. */
        NOTHING,
        /** Any series of the data. */
        SERIES,
        /** One of the model's variables. */
        VARIABLE,
        /** A variable, or a series that loads on the variables of a factor model. */
        OBSERVED,
        /** An identified shock. */
        SHOCK,
        /** An observed series, or a derived one. */
        SHOWN
    }
}
