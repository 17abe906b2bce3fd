package org.svarkit.spreadsheets;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.svarkit.api.InputException;

/** The XML parts of an xlsx file and the relationships between them (ECMA-376, part 2). Namespaces are not told apart, so the strict form reads too. */
final class XlsxPackage implements AutoCloseable {

    private static final long MOST_UNPACKED = 256 << 20;
    private static final long MOST_OUTSIDE_SHEETS = 64 << 20;

    private final ZipFile zip;

    /** Is called at the start of each element, and may read on to its end. */
    interface Visitor {
        void visit(String element, XMLStreamReader xml) throws XMLStreamException;
    }

    record Relationship(String id, String type, String part) {}

    XlsxPackage(Path file) throws IOException {
        try (ZipFile measured = new ZipFile(file.toFile())) {
            requireSmall(measured);
        }
        zip = new ZipFile(file.toFile());
    }

    /** Counts what the parts really unpack to, since the sizes that an archive declares may be false. */
    private static void requireSmall(ZipFile zip) throws IOException {
        long total = 0;
        byte[] buffer = new byte[1 << 16];
        for (ZipEntry entry : Collections.list(zip.entries())) {
            long most = Math.min(
                    MOST_UNPACKED, total + (entry.getName().contains("sheets/") ? MOST_UNPACKED : MOST_OUTSIDE_SHEETS));
            try (InputStream part = zip.getInputStream(entry)) {
                for (int count = 0; count >= 0; count = part.read(buffer)) {
                    total += count;
                    if (total > most) {
                        throw new InputException(
                                "it unpacks to more than the limit for a workbook: 256 MiB in all, and 64 MiB for a part that is not a sheet. Save the sheet as CSV.");
                    }
                }
            }
        }
    }

    /** @param part empty for the package itself */
    List<Relationship> relationships(String part) throws IOException {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
        List<Relationship> found = new ArrayList<>();
        if (entry(list).isPresent()) {
            walk(list, (element, xml) -> {
                if (element.equals("Relationship")
                        && !attribute(xml, "TargetMode").equals("External")) {
                    String target = URI.create("/" + folder)
                            .resolve(
                                    attribute(xml, "Target").replace(" ", "%20").replace('\\', '/'))
                            .getPath();
                    found.add(new Relationship(
                            attribute(xml, "Id"), attribute(xml, "Type").replaceFirst(".*/", ""), target.substring(1)));
                }
            });
        }
        return found;
    }

    /** The part that stands in this relationship to another, or else the one at the usual place. */
    Optional<String> related(String part, String type, String usual) throws IOException {
        return Stream.concat(
                        relationships(part).stream()
                                .filter(link -> link.type().equals(type))
                                .map(Relationship::part),
                        Stream.of(usual))
                .filter(name -> entry(name).isPresent())
                .findFirst();
    }

    void walk(String part, Visitor visitor) throws IOException {
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try (InputStream stream =
                zip.getInputStream(entry(part).orElseThrow(() -> new IOException("no part " + part)))) {
            XMLStreamReader xml = factory.createXMLStreamReader(stream);
            while (xml.hasNext()) {
                if (xml.next() == XMLStreamConstants.START_ELEMENT) {
                    visitor.visit(xml.getLocalName(), xml);
                }
            }
        } catch (XMLStreamException malformed) {
            throw new IOException(malformed.getMessage(), malformed);
        }
    }

    /** Empty if it is absent. */
    static String attribute(XMLStreamReader xml, String name) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (xml.getAttributeLocalName(i).equals(name)) {
                return xml.getAttributeValue(i);
            }
        }
        return "";
    }

    private Optional<? extends ZipEntry> entry(String part) {
        return zip.stream()
                .filter(entry -> entry.getName().replace('\\', '/').equalsIgnoreCase(part))
                .findFirst();
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
