package org.svarkit.itests.harness;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.svarkit.api.method.Identification;
import org.svarkit.fixtures.Places;

/** Builds a real plugin jar from source text, as a third party would: compiled classes, a manifest and component descriptions. */
public final class PluginJar {
    private static final List<String> API = Stream.of("", ".data", ".draws", ".method", ".model", ".result", ".run")
            .map(name -> "org.svarkit.api" + name)
            .toList();
    private static final List<String> NUMERICS =
            List.of("org.svarkit.numerics.linear", "org.svarkit.numerics.regression");

    private final Map<String, String> headers = new LinkedHashMap<>();
    private final Map<String, String> sources = new LinkedHashMap<>();
    private final Map<String, byte[]> entries = new TreeMap<>();
    private final List<String> components = new ArrayList<>();

    public PluginJar(String symbolicName, String version) {
        headers.putAll(Map.of(
                "Manifest-Version",
                "1.0",
                "Bundle-ManifestVersion",
                "2",
                "Bundle-SymbolicName",
                symbolicName,
                "Bundle-Version",
                version));
        headers.put(
                "Import-Package", Stream.concat(API.stream(), NUMERICS.stream()).collect(Collectors.joining(",")));
    }

    /** An identification {@code scaled} whose impact is a multiple of the Cholesky factor, which tells its versions apart. */
    public static PluginJar scheme(String version, String factor) {
        return new PluginJar("com.example.scaled", version)
                .method(Identification.class, "scaled", "Scaled", """
                public Set<Guarantee> guarantees(NoOptions options) { return Set.of(); }
                public Identified identify(LinearModel model, NoOptions options, RunContext context) {
                    return new StructuralModel(model, model.variables(), Algebra.scaled(%s, Cholesky.ofResiduals(model.covariance()).lower()));
                }""".formatted(factor));
    }

    public PluginJar header(String name, String value) {
        headers.put(name, value);
        return this;
    }

    public PluginJar importing(String clause) {
        return header("Import-Package", headers.get("Import-Package") + "," + clause);
    }

    public PluginJar source(String className, String text) {
        sources.put(className, text);
        return this;
    }

    /** Of all packages that the jar imports. */
    public static String imports() {
        return Stream.of(API, NUMERICS, List.of("java.util", "java.nio.file"))
                .flatMap(List::stream)
                .map(each -> "import " + each + ".*;")
                .collect(Collectors.joining());
    }

    /** A method without options, as a class with this body. */
    public PluginJar method(Class<?> kind, String name, String className, String body) {
        components.add("OSGI-INF/" + className + ".xml");
        entries.put("OSGI-INF/" + className + ".xml", """
                <scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.4.0" name="%s"><implementation class="plugin.%s"/>
                <property name="svar.method" value="%s"/><service><provide interface="%s"/></service></scr:component>""".formatted(className, className, name, kind.getName())
                .getBytes(StandardCharsets.UTF_8));
        return source(className, """
                package plugin; %s
                public class %s implements %s<NoOptions> {
                    public Description<NoOptions> description() { return new Description<>(NoOptions.class, "A test method.", "None", "{}"); }
                    %s
                }""".formatted(imports(), className, kind.getSimpleName(), body));
    }

    public Path build() {
        return write(Places.scratch().resolve(headers.get("Bundle-SymbolicName") + ".jar"));
    }

    /** Compiles only once, so that many versions can be written quickly. */
    public Path write(Path jar) {
        Manifest manifest = new Manifest();
        headers.forEach(manifest.getMainAttributes()::putValue);
        if (!components.isEmpty()) {
            manifest.getMainAttributes().putValue("Service-Component", String.join(",", components));
        }
        try {
            compile();
            try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
                for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                    out.putNextEntry(new JarEntry(entry.getKey()));
                    out.write(entry.getValue());
                }
            }
            return jar;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private void compile() throws IOException {
        if (sources.isEmpty()) {
            return;
        }
        Path folder = Places.scratch();
        List<String> arguments = new ArrayList<>(List.of(
                "-proc:none", "-nowarn", "-d", folder.toString(), "-cp", System.getProperty("java.class.path")));
        sources.forEach((name, text) ->
                arguments.add(Places.write(folder.resolve(name + ".java"), text).toString()));
        var messages = new ByteArrayOutputStream();
        assertEquals(
                0,
                ToolProvider.getSystemJavaCompiler().run(null, messages, messages, arguments.toArray(String[]::new)),
                messages::toString);
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".class")).toList()) {
                entries.put(folder.relativize(file).toString().replace('\\', '/'), Files.readAllBytes(file));
            }
        }
        sources.clear();
    }
}
