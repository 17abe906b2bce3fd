package org.svarkit.itests.release;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarFile;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.RunRequest;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.runtime.Installation;
import org.svarkit.runtime.SvarKit;
import org.svarkit.testkit.oracles.Case;
import org.svarkit.testkit.oracles.Cases;
import org.svarkit.testkit.oracles.SmallData;

/** Taking a bundle out removes its methods, and of the others only what they declare that they need. */
class RemovalIT {

    private static final Pattern SERVICE = Pattern.compile("org\\.svarkit\\.api\\.(?!method\\.)[\\w.]+");
    private static final Pattern NAMED = Pattern.compile("\"method\": \"([\\w-]+)\"");
    private static final Pattern CALLED = Pattern.compile("(?:Step\\.of\\(|step\\.apply\\()\"([\\w-]+)\"");
    private static final String DECLARED = "It is needed by";
    private static final List<Named> CASES = cases();

    /** A case with the methods that it states, and those that it has once its defaults are filled in. */
    private record Named(Case analysis, Set<String> stated, Set<String> completed) {}

    private static Set<String> methods(Analysis analysis) {
        return NAMED.matcher(Product.runner().format(analysis))
                .results()
                .map(name -> name.group(1))
                .collect(Collectors.toSet());
    }

    private static List<Named> cases() {
        Cases cases = new Cases(Product.runner());
        return Stream.of("model", "identification", "inference", "output")
                .flatMap(role -> cases.all(role).stream())
                .map(cases::home)
                .flatMap(analysis ->
                        analysis
                                .checked()
                                .map(full -> new Named(analysis, methods(analysis.analysis()), methods(full)))
                                .stream())
                .toList();
    }

    /** All but those that the engine itself is made of. */
    static Stream<String> bundles() {
        return Jars.ours().stream()
                .filter(jar -> jar.getParent().endsWith("bundles"))
                .map(jar -> Jars.name(jar).replace("svarkit-", ""))
                .filter(name ->
                        !Set.of("ejml", "numerics", "expressions", "engine").contains(name));
    }

    private static SvarKit without(String bundle) throws IOException {
        Path folder = Files.createDirectories(Places.scratch().resolve("bundles"));
        for (Path jar : new Installation(Places.installation()).jars("bundles")) {
            if (!Jars.name(jar).equals("svarkit-" + bundle)) {
                Files.createLink(folder.resolve(jar.getFileName()), jar);
            }
        }
        return SvarKit.start(new Installation(folder.getParent()));
    }

    private static Set<String> services(String provider, String header) throws IOException {
        try (JarFile jar = new JarFile(
                Jars.named(provider.replace("org.svarkit.", "svarkit-")).toFile())) {
            return SERVICE.matcher(
                            String.valueOf(jar.getManifest().getMainAttributes().getValue(header)))
                    .results()
                    .map(MatchResult::group)
                    .collect(Collectors.toSet());
        }
    }

    @ParameterizedTest
    @MethodSource("bundles")
    void theOtherMethodsStayAndWorkOrNameWhatTheyNeed(String bundle) throws IOException {
        String provider = "org.svarkit." + bundle;
        try (SvarKit kit = without(bundle)) {
            List<MethodInfo> left = kit.runner().methods();
            assertTrue(left.stream().noneMatch(method -> method.provider().equals(provider)));
            Set<String> gone = new TreeSet<>();
            for (MethodInfo method : Product.runner().methods()) {
                if (!left.contains(method)) {
                    gone.add(method.method());
                    assertTrue(
                            method.provider().equals(provider)
                                    || !Collections.disjoint(
                                            services(provider, "Provide-Capability"),
                                            services(method.provider(), "Require-Capability")),
                            method.method() + " is gone, and declares no service of " + bundle);
                }
            }
            List<Named> others = CASES.stream()
                    .filter(named -> Collections.disjoint(named.stated(), gone))
                    .toList();
            Map<Boolean, List<RunRequest>> byIndependence = others.stream()
                    .collect(Collectors.partitioningBy(
                            named -> Collections.disjoint(named.completed(), gone),
                            Collectors.mapping(
                                    named -> RunRequest.of(named.analysis().analysis())
                                            .withData(named.analysis().observed()),
                                    Collectors.toList())));
            byIndependence
                    .get(false)
                    .forEach(request -> Product.assertRefused(() -> kit.runner().check(request), DECLARED));
            byIndependence.get(true).stream()
                    .limit(3)
                    .forEach(request -> assertEquals(
                            Product.runner().run(request).findings().arrays().keySet(),
                            kit.runner().run(request).findings().arrays().keySet()));
        }
    }

    @Test
    void aMethodThatCallsAnotherBundlesByNameDeclaresIt() throws IOException {
        Map<String, Set<String>> providers = Product.runner().methods().stream()
                .collect(Collectors.groupingBy(
                        MethodInfo::method, Collectors.mapping(MethodInfo::provider, Collectors.toSet())));
        Path bundles = Places.root().resolve("bundles");
        List<String> undeclared = new ArrayList<>();
        try (Stream<Path> files = Files.walk(bundles)) {
            for (Path file : files.filter(path -> path.toString().matches(".*/src/main/.*\\.java")
                            && !path.startsWith(bundles.resolve("frontends")))
                    .toList()) {
                String source = Places.read(file);
                String own = "org.svarkit." + bundles.relativize(file).getName(1);
                CALLED.matcher(source)
                        .results()
                        .map(call -> call.group(1))
                        .filter(name -> !providers.get(name).contains(own))
                        .filter(name -> !Pattern.compile("NEEDS \\+ \"=[\\w -]*\\b" + name + "\\b")
                                .matcher(source)
                                .find())
                        .forEach(name -> undeclared.add(file.getFileName() + " calls " + name));
            }
        }
        assertEquals(List.of(), undeclared);
    }

    @Test
    void withoutVarAVecmFitsGivenLagsAndSaysWhyItCannotChooseThem() throws IOException {
        Analysis vecm = Product.analysis("""
   {"model": {"method": "vecm", "variables": ["walk", "wander"], "rank": 1, "lags": 2}, "outputs": []}""");
        try (SvarKit kit = without("var")) {
            assertEquals(
                    158,
                    kit.runner()
                            .run(RunRequest.of(vecm).withData(SmallData.of(1)))
                            .number("model/observations"));
            Product.assertRefused(
                    () -> kit.runner()
                            .run(RunRequest.of(vecm.with("model.lags", Map.of("criterion", "aic", "max", 4)))
                                    .withData(SmallData.of(1))),
                    "no estimator 'var'",
                    DECLARED,
                    "vecm");
        }
        assertTrue(Product.runner().describe("vecm").contains("May call\n  var"));
    }
}
