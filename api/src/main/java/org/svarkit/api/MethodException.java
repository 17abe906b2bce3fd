package org.svarkit.api;

import org.jspecify.annotations.Nullable;

/** A method crashed or returned nonsense. The fault lies with its provider, not with the user. */
public final class MethodException extends SvarException {
    private static final long serialVersionUID = 1;

    private final String provider;

    /** Blames a method and the bundle that offers it. The fault completes "… failed:". */
    public MethodException(String method, String provider, String fault, @Nullable Throwable cause) {
        super("The method '" + method + "' of " + provider + " failed: " + fault, cause);
        this.provider = provider;
    }

    /** The symbolic name of the bundle that offers the method. */
    public String provider() {
        return provider;
    }
}
