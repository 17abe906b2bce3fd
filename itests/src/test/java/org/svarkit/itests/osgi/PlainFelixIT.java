package org.svarkit.itests.osgi;

import static org.ops4j.pax.exam.CoreOptions.bundle;
import static org.ops4j.pax.exam.CoreOptions.frameworkProperty;
import static org.ops4j.pax.exam.CoreOptions.junitBundles;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.inject.Inject;
import org.junit.Assert;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.ops4j.pax.exam.Configuration;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.junit.PaxExam;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.svarkit.api.InputException;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.RunRequest;

/** The built bundles in a plain Felix, with the API as a bundle and without our launcher. */
@RunWith(PaxExam.class)
public class PlainFelixIT {
    @Inject
    private AnalysisRunner runner;

    @Inject
    private BundleContext context;

    @Configuration
    public Option[] bundles() throws IOException {
        List<Option> options = new ArrayList<>(
                List.of(junitBundles(), frameworkProperty("felix.log.level").value("1")));
        try (Stream<Path> files = Files.walk(Path.of(System.getProperty("svarkit.installation")), 2)) {
            files.filter(file -> file.getParent().endsWith("bundles")
                            || file.getFileName().toString().startsWith("svarkit-api"))
                    .sorted()
                    .forEach(file -> options.add(bundle(file.toUri().toString())));
        }
        return options.toArray(Option[]::new);
    }

    @Test
    public void takingABundleOutRemovesItsMethodsAndNothingElse() throws BundleException {
        Path example = Path.of(System.getProperty("svarkit.installation"), "examples", "monetary.json");
        RunRequest request = RunRequest.of(runner.read(example).with("inference.draws", 100))
                .withFolders(List.of(example.getParent()));
        Assert.assertEquals(
                2,
                runner.run(request).array("outputs/responses/estimate").bands().size());
        List<MethodInfo> others = runner.methods().stream()
                .filter(method -> !method.provider().equals("org.svarkit.bootstrap"))
                .toList();

        Arrays.stream(context.getBundles())
                .filter(bundle -> "org.svarkit.bootstrap".equals(bundle.getSymbolicName()))
                .findFirst()
                .orElseThrow()
                .uninstall();

        Assert.assertEquals(others, runner.methods());
        Assert.assertTrue(Assert.assertThrows(InputException.class, () -> runner.run(request))
                .getMessage()
                .contains("no inference 'residual-bootstrap'"));
        Assert.assertEquals(
                168,
                runner.run(RunRequest.of(request.analysis().without("inference"))
                                .withFolders(request.folders()))
                        .number("model/observations"),
                0);
    }
}
