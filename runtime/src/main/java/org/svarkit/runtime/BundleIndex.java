package org.svarkit.runtime;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.osgi.framework.Constants;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/**
 * What the product's bundles declare, kept in a text file so that a start reads no manifest and parses no XML. The file names each jar with its
 * size and date, and is written again when one differs.
 */
final class BundleIndex {
    private static final String END = "end";

    /** @param libraries the jars inside it that its class path names */
    record Entry(Path jar, String symbolicName, String version, List<String> libraries, List<Declared> components) {}

    /** @param references the services without which it is absent */
    record Declared(String type, List<String> services, List<String> references, Map<String, String> properties) {}

    private BundleIndex() {}

    /** @throws IOException if a jar is unreadable, or is somebody else's and has to be started */
    static List<Entry> of(List<Path> jars, Path file) throws IOException {
        StringBuilder stamp = new StringBuilder();
        for (Path jar : jars) {
            File known = jar.toFile();
            stamp.append(known.getName() + " " + known.length() + " " + known.lastModified() + "\t");
        }
        List<String> lines = stored(file);
        if (lines.isEmpty()
                || !lines.get(0).contentEquals(stamp)
                || !lines.get(lines.size() - 1).equals(END)) {
            lines = new ArrayList<>(List.of(stamp.toString()));
            DocumentBuilder parser = parser();
            for (Path jar : jars) {
                describe(jar, parser, lines);
            }
            lines.add(END);
            store(lines, file);
        }
        return parse(lines.subList(1, lines.size() - 1), jars);
    }

    private static List<String> stored(Path file) {
        try {
            return Files.readAllLines(file);
        } catch (IOException absent) {
            return List.of();
        }
    }

    private static void store(List<String> lines, Path file) {
        Path draft = file.resolveSibling(
                file.getFileName() + "." + ProcessHandle.current().pid());
        try {
            Files.createDirectories(file.resolveSibling(""));
            Files.move(Files.write(draft, lines), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException readOnly) {
            // The next start reads the jars again.
            draft.toFile().delete();
        }
    }

    private static List<Entry> parse(List<String> lines, List<Path> jars) {
        List<Entry> entries = new ArrayList<>();
        for (String line : lines) {
            String[] fields = line.split("\t", -1);
            if (fields[0].equals("bundle")) {
                entries.add(
                        new Entry(jars.get(entries.size()), fields[1], fields[2], words(fields[3]), new ArrayList<>()));
            } else {
                Map<String, String> properties = new HashMap<>();
                for (int i = 3; i < fields.length; i += 2) {
                    properties.put(fields[i], fields[i + 1]);
                }
                entries.get(entries.size() - 1)
                        .components()
                        .add(new Declared(fields[0], words(fields[1]), words(fields[2]), properties));
            }
        }
        return entries;
    }

    private static List<String> words(String field) {
        return field.isEmpty() ? List.of() : List.of(field.split(" "));
    }

    private static void describe(Path path, DocumentBuilder parser, List<String> lines) throws IOException {
        try (JarFile jar = new JarFile(path.toFile(), false)) {
            Attributes headers = Objects.requireNonNullElseGet(jar.getManifest(), Manifest::new)
                    .getMainAttributes();
            String name = String.valueOf(headers.getValue(Constants.BUNDLE_SYMBOLICNAME))
                    .split(";", 2)[0];
            List<String> descriptions = listed(headers, "Service-Component");
            boolean starts = !descriptions.isEmpty() || headers.getValue(Constants.BUNDLE_ACTIVATOR) != null;
            if (starts && !name.startsWith("org.svarkit.") && !name.equals("org.apache.felix.scr")) {
                throw new IOException(name + " needs the framework to start it");
            }
            lines.add(String.join(
                    "\t",
                    "bundle",
                    name,
                    headers.getValue(Constants.BUNDLE_VERSION),
                    listed(headers, Constants.BUNDLE_CLASSPATH).stream()
                            .filter(part -> part.endsWith(".jar"))
                            .collect(Collectors.joining(" "))));
            for (String description : descriptions) {
                lines.add(line(parser.parse(jar.getInputStream(jar.getEntry(description)))
                        .getDocumentElement()));
            }
        } catch (SAXException malformed) {
            throw new IOException(malformed);
        }
    }

    private static List<String> listed(Attributes headers, String name) {
        return Stream.ofNullable(headers.getValue(name))
                .flatMap(list -> Stream.of(list.split(",")))
                .map(String::strip)
                .toList();
    }

    private static String line(Element component) {
        StringJoiner line = new StringJoiner("\t");
        line.add(attributes(component, "implementation", "class").get(0));
        line.add(String.join(" ", attributes(component, "provide", "interface")));
        line.add(String.join(" ", attributes(component, "reference", "interface")));
        List<String> keys = attributes(component, "property", "name");
        List<String> values = attributes(component, "property", "value");
        for (int i = 0; i < keys.size(); i++) {
            line.add(keys.get(i)).add(values.get(i));
        }
        return line.toString();
    }

    private static List<String> attributes(Element component, String tag, String attribute) {
        NodeList found = component.getElementsByTagName(tag);
        return IntStream.range(0, found.getLength())
                .mapToObj(i -> ((Element) found.item(i)).getAttribute(attribute))
                .toList();
    }

    private static DocumentBuilder parser() {
        try {
            return DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder();
        } catch (ParserConfigurationException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
