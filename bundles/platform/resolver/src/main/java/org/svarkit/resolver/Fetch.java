package org.svarkit.resolver;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.aether.RepositoryException;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.VersionRangeRequest;
import org.eclipse.aether.resolution.VersionRangeResult;
import org.eclipse.aether.spi.connector.transport.GetTask;
import org.eclipse.aether.spi.connector.transport.Transporter;
import org.eclipse.aether.spi.connector.transport.TransporterFactory;
import org.eclipse.aether.supplier.RepositorySystemSupplier;
import org.eclipse.aether.transport.http.ChecksumExtractor;
import org.eclipse.aether.transport.http.HttpTransporterFactory;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.run.Downloads;

/** One download, on the calling thread. */
record Fetch(Downloads.Settings settings, BoundedTransport.Meter meter) {

    /** Returns the source with its version. */
    String to(Path file, String source) throws Exception {
        MavenSettings maven = MavenSettings.read(settings.mavenSettings());
        RepositorySystem system = new RepositorySystemSupplier() {
            @Override
            protected Map<String, TransporterFactory> getTransporterFactories(
                    Map<String, ChecksumExtractor> extractors) {
                Map<String, TransporterFactory> factories = new HashMap<>(super.getTransporterFactories(extractors));
                factories.replaceAll((name, factory) -> new BoundedTransport(factory, meter));
                return factories;
            }
        }.get();
        try {
            RepositorySystemSession session = maven.session(system, settings.longest());
            if (Downloads.isUrl(source)) {
                download(new URI(source), session, file);
                return source;
            }
            Artifact artifact = resolve(
                    source,
                    system,
                    session,
                    system.newResolutionRepositories(session, maven.repositories(settings.repositories())));
            Files.copy(artifact.getFile().toPath(), file, StandardCopyOption.REPLACE_EXISTING);
            return artifact.getGroupId() + ":" + artifact.getArtifactId() + ":" + artifact.getBaseVersion();
        } finally {
            system.shutdown();
        }
    }

    private void download(URI url, RepositorySystemSession session, Path file) throws Exception {
        if (url.getScheme().equalsIgnoreCase("file")) {
            meter.count(Files.size(Path.of(url)));
            Files.copy(Path.of(url), file, StandardCopyOption.REPLACE_EXISTING);
            return;
        }
        if (session.isOffline()) {
            throw new InputException("the Maven settings say to work offline.");
        }
        RemoteRepository.Builder site = MavenSettings.repository(
                String.valueOf(url.getHost()), url.resolve("/").toString());
        site.setProxy(session.getProxySelector().getProxy(site.build()))
                .setAuthentication(session.getAuthenticationSelector().getAuthentication(site.build()));
        try (Transporter transporter =
                new BoundedTransport(new HttpTransporterFactory(), meter).newInstance(session, site.build())) {
            transporter.get(new GetTask(url).setDataFile(file.toFile()));
        }
    }

    private static Artifact resolve(
            String coordinates,
            RepositorySystem system,
            RepositorySystemSession session,
            List<RemoteRepository> repositories)
            throws RepositoryException {
        Artifact wanted = new DefaultArtifact(coordinates.split(":").length == 2 ? coordinates + ":[0,)" : coordinates);
        if (wanted.getVersion().matches("[\\[(].*")) {
            VersionRangeResult found =
                    system.resolveVersionRange(session, new VersionRangeRequest(wanted, repositories, null));
            wanted = wanted.setVersion(found.getVersions().stream()
                    .map(Object::toString)
                    .filter(version -> !version.endsWith("SNAPSHOT"))
                    .reduce((lower, higher) -> higher)
                    .orElseThrow(() -> new InputException("no release was found in "
                            + Names.list(repositories.stream()
                                    .map(RemoteRepository::getUrl)
                                    .toList()) + ". "
                            + found.getExceptions().stream()
                                    .findFirst()
                                    .map(Exception::getMessage)
                                    .orElse("Check the version."))));
        }
        return system.resolveArtifact(session, new ArtifactRequest(wanted, repositories, null))
                .getArtifact();
    }
}
