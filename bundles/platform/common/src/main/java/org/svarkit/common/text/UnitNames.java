package org.svarkit.common.text;

import java.util.Optional;

/** How a panel's series are named after their unit and their variable. */
public final class UnitNames {
    private UnitNames() {}

    /** The rest of a name such as US.gdp that has this part at one end. */
    public static Optional<String> without(String name, String part) {
        return name.startsWith(part + ".")
                ? Optional.of(name.substring(part.length() + 1))
                : name.endsWith("." + part)
                        ? Optional.of(name.substring(0, name.length() - part.length() - 1))
                        : Optional.empty();
    }
}
