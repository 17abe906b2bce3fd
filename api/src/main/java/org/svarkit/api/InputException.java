package org.svarkit.api;

/** The analysis or its data are refused. */
public final class InputException extends SvarException {
    private static final long serialVersionUID = 1;

    private final String key;
    private final String problem;

    public InputException(String problem) {
        this("", problem);
    }

    /** @param key the option at fault, such as {@code lags}; the engine puts the step's path before it */
    public InputException(String key, String problem) {
        super(key.isEmpty() ? problem : key + ": " + problem, null);
        this.key = key;
        this.problem = problem;
    }

    public String key() {
        return key;
    }

    public String problem() {
        return problem;
    }

    /** The same refusal as seen from the enclosing key. */
    public InputException under(String parent) {
        return new InputException(key.isEmpty() || parent.isEmpty() ? parent + key : parent + "." + key, problem);
    }
}
