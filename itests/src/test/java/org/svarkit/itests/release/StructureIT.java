package org.svarkit.itests.release;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import aQute.bnd.osgi.Domain;
import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Output;
import org.svarkit.api.model.Facet;
import org.svarkit.fixtures.Places;

/** The layers of docs/architecture.md, as the built jars have them. */
class StructureIT {
    private static final String ROOT = "org.svarkit.";
    private static final Set<String> SHARED = Set.of("api", "numerics", "expressions");
    private static final Set<String> PLATFORM = Set.of("api", "numerics", "expressions", "common");
    private static final Map<String, Set<String>> MAY_USE = Map.of(
            "api", Set.of(),
            "numerics", Set.of("api"),
            "expressions", Set.of("api"),
            "shell", Set.of("api"),
            "testkit", Set.of("api", "numerics"),
            "runtime", Set.of("api"),
            "cli", Set.of("api", "runtime"),
            "spark", Set.of("api", "runtime"));

    private static JavaClasses classes;

    @BeforeAll
    static void read() {
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        classes = new ClassFileImporter()
                .withImportOption(location -> location.contains("!/org/svarkit/"))
                .importLocations(Jars.ours().stream()
                        .map(jar -> Location.of(jar.toUri()))
                        .toList());
        assertTrue(classes.contain("org.svarkit.engine.Pipeline"));
    }

    @AfterAll
    static void release() {
        classes = null;
    }

    private static String part(JavaClass type) {
        return type.getPackageName().substring(ROOT.length()).replaceFirst("\\..*", "");
    }

    private static boolean isDeprecated(JavaClass type) {
        return type.isAnnotatedWith(Deprecated.class)
                || type.getEnclosingClass().filter(StructureIT::isDeprecated).isPresent();
    }

    @Test
    void eachPartUsesOnlyTheLayersBelowIt() {
        List<String> trespasses = classes.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> use.getTargetClass().getPackageName().startsWith(ROOT))
                .filter(use -> {
                    String user = part(use.getOriginClass());
                    String used = part(use.getTargetClass());
                    return !used.equals(user)
                            && !MAY_USE.getOrDefault(user, PLATFORM).contains(used);
                })
                .map(Dependency::getDescription)
                .toList();
        assertEquals(List.of(), trespasses);
    }

    /** The API's interfaces refer to each other, and so count as one package. */
    @Test
    void noPackagesFormACycle() {
        slices().assignedFrom(new SliceAssignment() {
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        if (!type.getPackageName().startsWith(ROOT) || isDeprecated(type)) {
                            return SliceIdentifier.ignore();
                        }
                        return SliceIdentifier.of(part(type).equals("api") ? "api" : type.getPackageName());
                    }

                    @Override
                    public String getDescription() {
                        return "packages";
                    }
                })
                .should()
                .beFreeOfCycles()
                .check(classes);
    }

    @Test
    void onlyTheSharedLayersExportPackagesAndNoBundleGoesRoundThem() throws IOException {
        Set<String> exporters = new TreeSet<>();
        for (Path jar : Jars.ours()) {
            try (JarFile file = new JarFile(jar.toFile())) {
                Domain headers = Domain.domain(file.getManifest());
                for (String header : List.of("Require-Bundle", "DynamicImport-Package", "Fragment-Host")) {
                    assertEquals("", headers.get(header, ""), jar + ": " + header);
                }
                headers.getExportPackage().forEach((name, attributes) -> {
                    if (name.startsWith(ROOT)) {
                        exporters.add(Jars.name(jar).replace("svarkit-", ""));
                        assertTrue(attributes.get("version").matches("[1-9].*"), name + " needs a @Version");
                    }
                });
            }
        }
        assertEquals(SHARED, exporters);
    }

    /** What is deprecated is so because it is easily wrong, and is kept only for plugins. */
    @Test
    void nothingCallsWhatIsDeprecated() {
        List<String> calls = classes.stream()
                .filter(type -> !isDeprecated(type))
                .flatMap(type -> type.getCodeUnitAccessesFromSelf().stream())
                .filter(call -> call.getTargetOwner().getPackageName().startsWith(ROOT))
                .filter(call -> call.getTargetOwner().isAnnotatedWith(Deprecated.class)
                        || call.getTarget().isAnnotatedWith(Deprecated.class))
                .map(call -> call.getDescription())
                .toList();
        assertEquals(List.of(), calls);
    }

    @Test
    void theManualListsEveryFacetAndDuty() {
        String page = Places.read(Places.root().resolve("docs/plugins.md"));
        Stream<String> facets = classes.stream()
                .filter(type -> type.isAnnotatedWith(Facet.class.getName()))
                .map(JavaClass::getSimpleName);
        assertEquals(
                List.of(),
                Stream.concat(facets, Stream.of(Duty.values()).map(Duty::name))
                        .filter(name -> !page.contains("`" + name + "`"))
                        .toList());
    }

    @Test
    void noTwoClassesShareAName() {
        assertEquals(
                List.of(),
                classes.stream()
                        .filter(type -> type.isTopLevelClass()
                                && !isDeprecated(type)
                                && !type.getSimpleName().equals("package-info"))
                        .collect(Collectors.groupingBy(JavaClass::getSimpleName))
                        .values()
                        .stream()
                        .filter(same -> same.size() > 1)
                        .map(same -> same.get(0).getSimpleName())
                        .toList());
    }

    @Test
    void everyMethodThatSeesAModelDeclaresItsDuties() {
        List<String> silent = classes.stream()
                .filter(type -> Stream.of(Identification.class, Inference.class, Output.class)
                        .anyMatch(kind -> type.isAssignableTo(kind.getName())))
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC)
                        && type.getModifiers().contains(JavaModifier.FINAL))
                .filter(type -> !part(type).equals("engine"))
                .filter(type -> !type.isAnnotatedWith(Honours.class.getName()))
                .filter(type -> type.getFieldAccessesFromSelf().stream()
                        .noneMatch(access -> access.getTarget().getFullName().endsWith("Needs.DATA")))
                .map(JavaClass::getName)
                .toList();
        assertEquals(List.of(), silent);
    }
}
