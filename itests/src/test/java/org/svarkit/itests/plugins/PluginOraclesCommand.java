package org.svarkit.itests.plugins;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.svarkit.fixtures.Places;
import org.svarkit.itests.harness.Launch;
import org.svarkit.itests.harness.PluginJar;

/** The command {@code itests/plugin-oracles}: {@code svar plugin test} passes the templates, and catches a scheme that overlooks units. */
public final class PluginOraclesCommand {
    private PluginOraclesCommand() {}

    public static void main(String[] arguments) {
        Path folder = Places.scratch();
        for (String kind : List.of("identification", "estimator", "prior", "inference", "output")) {
            Launch.of(Launch.launcher("plugin", "new", "my-" + kind, "--kind", kind)
                            .directory(folder.toFile()))
                    .assertDone();
            Path project = folder.resolve("my-" + kind);
            Launch.of(Launch.command("mvn", "-B", "-q", "package", "-Dmaven.test.skip")
                            .directory(project.toFile()))
                    .assertDone();
            System.out.print(Launch.svar(
                            "plugin",
                            "test",
                            project.resolve("target/my-" + kind + ".jar"),
                            "--out",
                            folder.resolve("faults"))
                    .assertDone()
                    .out());
        }
        Path wrong =
                PluginJar.scheme("1.0.0", "1 + model.covariance().get(1, 1)").build();
        Launch launch = Launch.svar("plugin", "test", wrong, "--out", folder.resolve("faults"))
                .assertRefused("fails");
        assertTrue(launch.out().contains("invariance/units/scaled"), launch.out());
        System.out.println("The wrong scheme was caught.");
    }
}
