package org.svarkit.itests.combinations;

import java.util.List;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.testkit.oracles.Oracles;

/** The command {@code itests/oracles}. */
public final class OraclesCommand {
    private OraclesCommand() {}

    public static void main(String[] arguments) {
        boolean clean;
        try {
            clean = Oracles.run(Product.runner(), List.of(arguments), Places.scratch());
        } finally {
            Product.stop();
        }
        System.exit(clean ? 0 : 1);
    }
}
