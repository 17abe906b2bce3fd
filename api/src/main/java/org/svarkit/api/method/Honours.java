package org.svarkit.api.method;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The duties that a scheme, an output or an inference method meets, or that cannot affect it. The engine refuses it a
 * model with any other. A method without this annotation runs on such a model with a warning.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Honours {
    /** The duties met; an empty list refuses every model that has one. */
    Duty[] value();
}
