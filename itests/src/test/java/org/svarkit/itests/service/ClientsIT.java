package org.svarkit.itests.service;

import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.fixtures.Places;
import org.svarkit.itests.harness.Launch;

/** Lints, packs, installs and tests the packages for Python and R. */
class ClientsIT {
    private static final int TOOL_MISSING = 77;

    @ParameterizedTest
    @ValueSource(strings = {"python", "r"})
    void thePackagePassesItsChecks(String language) {
        ProcessBuilder check = Launch.command(Places.root().resolve("clients/check"), language);
        check.environment().put("SVARKIT_INSTALLATION", Places.installation().toString());
        Launch launch = Launch.of(check);
        Assumptions.assumeFalse(launch.status() == TOOL_MISSING, launch.err() + launch.out());
        launch.assertDone();
    }
}
