package org.svarkit.engine.registry;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.svarkit.api.MethodException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Method;

/**
 * A method in the service registry, known from its properties alone, so that listing it loads no class.
 *
 * @param kind the name of its service interface
 * @param id distinguishes each registration, and so each version of a plugin
 */
public record Offer(
        String method,
        String kind,
        String provider,
        String version,
        long id,
        Bundle bundle,
        ServiceReference<?> reference) {
    private static final String METHOD_PACKAGE = Method.class.getPackageName() + ".";

    private static final int MOST_FRAMES = 8;
    private static final int MOST_CAUSES = 3;
    private static final Pattern OTHERS_CODE =
            Pattern.compile("(javax?|jdk|sun|org\\.(svarkit|ejml|hipparchus|apache\\.felix))\\.");

    static Optional<Offer> of(ServiceReference<?> reference) {
        Bundle bundle = reference.getBundle();
        if (bundle == null) {
            return Optional.empty();
        }
        String[] interfaces = (String[]) reference.getProperty(Constants.OBJECTCLASS);
        String kind = Arrays.stream(interfaces)
                .filter(name -> name.startsWith(METHOD_PACKAGE))
                .findFirst()
                .orElse(interfaces[0]);
        OfferingBundle origin = OfferingBundle.of(reference, bundle);
        return Optional.of(new Offer(
                String.valueOf(reference.getProperty(Method.NAME)),
                kind,
                origin.symbolicName(),
                origin.version(),
                (Long) reference.getProperty(Constants.SERVICE_ID),
                bundle,
                reference));
    }

    /** By its registration alone, which also spares a short command the linking of a record's own two methods. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Offer offer && offer.id == id;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(id);
    }

    public boolean is(Class<?> type) {
        return kind.equals(type.getName());
    }

    public boolean isCommon() {
        return Boolean.parseBoolean(String.valueOf(reference.getProperty(Method.COMMON)));
    }

    public boolean isWithdrawn() {
        return reference.getBundle() == null;
    }

    public boolean isDefault() {
        return Boolean.parseBoolean(String.valueOf(reference.getProperty(Method.DEFAULT)));
    }

    /** The methods of other bundles that this one calls. */
    public List<String> needs() {
        return reference.getProperty(Method.NEEDS) instanceof String names ? List.of(names.split(" ")) : List.of();
    }

    /** The names by which a step may ask for its bundle: the present one, and any former. */
    public List<String> providers() {
        return reference.getProperty(Method.FORMER_PROVIDER) instanceof String former
                ? List.of(provider, former)
                : List.of(provider);
    }

    private boolean isKnownAs(String name) {
        return reference.getProperty(Method.KNOWN_AS) instanceof String names
                && Arrays.stream(names.split(" ")).anyMatch(name::equalsIgnoreCase);
    }

    /** Words the refusal of a name that none of these offers has. */
    public static String unknown(String what, String name, List<Offer> offers) {
        return offers.stream()
                .filter(offer -> offer.isKnownAs(name))
                .findFirst()
                .map(offer -> "there is no " + what + " '" + name + "'. Here it is called '" + offer.method() + "'.")
                .orElseGet(() -> Names.unknown(
                        what,
                        name,
                        offers.stream().map(Offer::method).distinct().toList()));
    }

    /** The kind as users see it: "data-reader". */
    public String kindName() {
        return kindName(kind);
    }

    static String kindName(String interfaceName) {
        return interfaceName
                .substring(interfaceName.lastIndexOf('.') + 1)
                .replaceAll("(?<=.)(?=[A-Z])", "-")
                .toLowerCase(Locale.ROOT);
    }

    /** Names the places in a plugin's own code, which are what its author needs. */
    public MethodException crash(Throwable crash) {
        StringBuilder text = new StringBuilder(crash.toString());
        Throwable cause = provider.startsWith("org.svarkit.") ? null : crash;
        for (int depth = 0; cause != null && depth < MOST_CAUSES; depth++, cause = cause.getCause()) {
            text.append(depth == 0 ? "" : "\ncaused by " + cause);
            Arrays.stream(cause.getStackTrace())
                    .takeWhile(frame -> !frame.getMethodName().equals("guarded"))
                    .filter(frame -> !OTHERS_CODE.matcher(frame.getClassName()).lookingAt())
                    .limit(MOST_FRAMES)
                    .forEach(frame -> text.append("\n  at " + frame.getClassName() + "." + frame.getMethodName() + "("
                            + Objects.requireNonNullElse(frame.getFileName(), "unknown file")
                            + (frame.getLineNumber() > 0 ? ":" + frame.getLineNumber() : "") + ")"));
        }
        return fault(text.toString(), crash);
    }

    public MethodException fault(String fault, @Nullable Throwable cause) {
        return new MethodException(method, provider, fault, cause);
    }
}
