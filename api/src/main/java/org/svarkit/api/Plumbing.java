package org.svarkit.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a type that is public only because the engine and its hosts pass it between them. A plugin has no use for it,
 * except that a draw executor hands it on unread. Its contents and its bytes may differ between versions.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Plumbing {}
