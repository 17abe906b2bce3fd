package org.svarkit.api;

/** The analysis or its data are refused. */
public final class InputException extends SvarException {
    private static final long serialVersionUID = 1;

    private final String key;
    private final String problem;

    /** A refusal that no one option is to blame for. */
    public InputException(String problem) {
        this("", problem);
    }

    /**
     * A refusal of one option.
     *
     * @param key the option at fault, such as {@code lags}; the engine puts the step's path before it
     */
    public InputException(String key, String problem) {
        super(key.isEmpty() ? problem : key + ": " + problem, null);
        this.key = key;
        this.problem = problem;
    }

    /** The path of the option at fault, such as {@code model.lags}; empty if there is none. */
    public String key() {
        return key;
    }

    /** The message without its key. */
    public String problem() {
        return problem;
    }

    /** The same refusal as seen from the enclosing key. */
    public InputException under(String parent) {
        return new InputException(key.isEmpty() || parent.isEmpty() ? parent + key : parent + "." + key, problem);
    }
}
