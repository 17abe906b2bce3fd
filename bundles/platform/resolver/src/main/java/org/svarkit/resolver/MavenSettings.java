package org.svarkit.resolver;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.maven.model.io.xpp3.MavenXpp3Reader;
import org.apache.maven.repository.internal.MavenRepositorySystemUtils;
import org.apache.maven.settings.Profile;
import org.apache.maven.settings.Proxy;
import org.apache.maven.settings.Settings;
import org.apache.maven.settings.building.DefaultSettingsBuilderFactory;
import org.apache.maven.settings.building.DefaultSettingsBuildingRequest;
import org.apache.maven.settings.building.SettingsBuildingException;
import org.apache.maven.settings.crypto.DefaultSettingsDecrypter;
import org.apache.maven.settings.crypto.DefaultSettingsDecryptionRequest;
import org.apache.maven.settings.crypto.SettingsDecryptionResult;
import org.codehaus.plexus.util.xml.Xpp3Dom;
import org.codehaus.plexus.util.xml.pull.XmlPullParserException;
import org.eclipse.aether.ConfigurationProperties;
import org.eclipse.aether.DefaultRepositorySystemSession;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.repository.LocalRepository;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.repository.RepositoryPolicy;
import org.eclipse.aether.util.repository.AuthenticationBuilder;
import org.eclipse.aether.util.repository.DefaultAuthenticationSelector;
import org.eclipse.aether.util.repository.DefaultMirrorSelector;
import org.eclipse.aether.util.repository.DefaultProxySelector;
import org.jspecify.annotations.Nullable;
import org.sonatype.plexus.components.cipher.DefaultPlexusCipher;
import org.sonatype.plexus.components.sec.dispatcher.DefaultSecDispatcher;
import org.svarkit.api.InputException;

/** The user's and the installation's {@code settings.xml}, as the resolver needs them. */
record MavenSettings(Settings settings) {
    private static final Path HOME = Path.of(System.getProperty("user.home"), ".m2");

    static MavenSettings read(Optional<Path> named) {
        if (named.filter(file -> !Files.isRegularFile(file)).isPresent()) {
            throw new InputException("there are no Maven settings " + named.get() + ".");
        }
        DefaultSettingsBuildingRequest request = new DefaultSettingsBuildingRequest()
                .setUserSettingsFile(named.orElse(HOME.resolve("settings.xml")).toFile())
                .setSystemProperties(System.getProperties());
        Stream.of("MAVEN_HOME", "M2_HOME")
                .map(System::getenv)
                .filter(Objects::nonNull)
                .findFirst()
                .ifPresent(home -> request.setGlobalSettingsFile(
                        Path.of(home, "conf", "settings.xml").toFile()));
        try {
            Settings settings = new DefaultSettingsBuilderFactory()
                    .newInstance()
                    .build(request)
                    .getEffectiveSettings();
            SettingsDecryptionResult plain = new DefaultSettingsDecrypter(new DefaultSecDispatcher(
                            new DefaultPlexusCipher(),
                            Map.of(),
                            HOME.resolve("settings-security.xml").toString()))
                    .decrypt(new DefaultSettingsDecryptionRequest(settings));
            settings.setServers(plain.getServers());
            settings.setProxies(plain.getProxies());
            return new MavenSettings(settings);
        } catch (SettingsBuildingException malformed) {
            throw new InputException("the Maven settings cannot be read: "
                    + String.valueOf(malformed.getMessage()).strip());
        }
    }

    DefaultRepositorySystemSession session(RepositorySystem system, Duration patience) {
        DefaultRepositorySystemSession session = MavenRepositorySystemUtils.newSession();
        DefaultMirrorSelector mirrors = new DefaultMirrorSelector();
        settings.getMirrors()
                .forEach(mirror -> mirrors.add(
                        mirror.getId(),
                        mirror.getUrl(),
                        mirror.getLayout(),
                        false,
                        mirror.isBlocked(),
                        mirror.getMirrorOf(),
                        mirror.getMirrorOfLayouts()));
        DefaultProxySelector proxies = new DefaultProxySelector();
        settings.getProxies().stream()
                .filter(Proxy::isActive)
                .forEach(proxy -> proxies.add(
                        new org.eclipse.aether.repository.Proxy(
                                proxy.getProtocol(),
                                proxy.getHost(),
                                proxy.getPort(),
                                new AuthenticationBuilder()
                                        .addUsername(proxy.getUsername())
                                        .addPassword(proxy.getPassword())
                                        .build()),
                        proxy.getNonProxyHosts()));
        DefaultAuthenticationSelector logins = new DefaultAuthenticationSelector();
        settings.getServers().forEach(server -> {
            logins.add(
                    server.getId(),
                    new AuthenticationBuilder()
                            .addUsername(server.getUsername())
                            .addPassword(server.getPassword())
                            .build());
            session.setConfigProperty(
                    ConfigurationProperties.HTTP_HEADERS + "." + server.getId(), headers(server.getConfiguration()));
        });
        int milliseconds = (int) Math.min(Integer.MAX_VALUE, 2 * patience.toMillis());
        session.setMirrorSelector(mirrors)
                .setProxySelector(proxies)
                .setAuthenticationSelector(logins)
                .setOffline(settings.isOffline())
                .setUpdatePolicy(RepositoryPolicy.UPDATE_POLICY_ALWAYS)
                .setConfigProperty(ConfigurationProperties.CONNECT_TIMEOUT, milliseconds)
                .setConfigProperty(ConfigurationProperties.REQUEST_TIMEOUT, milliseconds);
        Path local = settings.getLocalRepository() == null
                ? HOME.resolve("repository")
                : Path.of(settings.getLocalRepository());
        return session.setLocalRepositoryManager(
                system.newLocalRepositoryManager(session, new LocalRepository(local.toFile())));
    }

    /** Some repositories take their token as a header. */
    private static Map<String, String> headers(@Nullable Object configuration) {
        Map<String, String> headers = new HashMap<>();
        if (configuration instanceof Xpp3Dom tree && tree.getChild("httpHeaders") != null) {
            for (Xpp3Dom header : tree.getChild("httpHeaders").getChildren("property")) {
                if (header.getChild("name") != null && header.getChild("value") != null) {
                    headers.put(
                            header.getChild("name").getValue(),
                            header.getChild("value").getValue());
                }
            }
        }
        return headers;
    }

    /** Those given, then those of the active profiles, then Maven's default; before mirrors replace any. */
    List<RemoteRepository> repositories(List<String> given) {
        Map<String, RemoteRepository> all = new LinkedHashMap<>();
        for (String named : given) {
            String[] parts = named.matches("[\\w.-]+::.*")
                    ? named.split("::", 2)
                    : new String[] {"given-" + Integer.toHexString(named.hashCode()), named};
            all.putIfAbsent(parts[0], repository(parts[0], parts[1]).build());
        }
        settings.getProfiles().stream()
                .filter(this::isActive)
                .flatMap(profile -> profile.getRepositories().stream())
                .forEach(one -> all.putIfAbsent(
                        one.getId(),
                        repository(one.getId(), one.getUrl())
                                .setReleasePolicy(policy(one.getReleases()))
                                .setSnapshotPolicy(policy(one.getSnapshots()))
                                .build()));
        try (InputStream superPom = MavenSettings.class.getResourceAsStream("/org/apache/maven/model/pom-4.0.0.xml")) {
            new MavenXpp3Reader()
                    .read(superPom)
                    .getRepositories()
                    .forEach(one -> all.putIfAbsent(
                            one.getId(),
                            repository(one.getId(), one.getUrl())
                                    .setSnapshotPolicy(new RepositoryPolicy(false, null, null))
                                    .build()));
        } catch (IOException | XmlPullParserException impossible) {
            throw new IllegalStateException(impossible);
        }
        return List.copyOf(all.values());
    }

    static RemoteRepository.Builder repository(String id, String url) {
        return new RemoteRepository.Builder(id, "default", url);
    }

    private static RepositoryPolicy policy(org.apache.maven.settings.@Nullable RepositoryPolicy given) {
        return given == null
                ? new RepositoryPolicy()
                : new RepositoryPolicy(given.isEnabled(), null, given.getChecksumPolicy());
    }

    private boolean isActive(Profile profile) {
        return settings.getActiveProfiles().contains(profile.getId())
                || (profile.getActivation() != null && profile.getActivation().isActiveByDefault());
    }
}
