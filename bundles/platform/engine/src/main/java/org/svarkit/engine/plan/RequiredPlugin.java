package org.svarkit.engine.plan;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.osgi.framework.Version;
import org.osgi.framework.VersionRange;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Option;
import org.svarkit.engine.registry.Lease;

/** An entry of the key {@code requires}. */
public record RequiredPlugin(
        @Option("Its symbolic name, as 'svar plugin list' shows it.")
        String plugin,

        @Option("The lowest version that will do, such as \"1.2\", or a range such as \"[1.2,2)\". Default: any.")
        Optional<String> version,

        @Option("Where a colleague gets it: Maven coordinates or a URL.")
        Optional<String> source) {

    public RequiredPlugin {
        try {
            version.ifPresent(VersionRange::new);
        } catch (IllegalArgumentException malformed) {
            throw new InputException(
                    "version",
                    "give a version such as \"1.2\" or a range such as \"[1.2,2)\", not '" + version.orElseThrow()
                            + "'.");
        }
    }

    /** Names all that are missing at once. */
    public static void check(List<RequiredPlugin> required, Lease lease) {
        String missing =
                required.stream().flatMap(one -> one.fault(lease).stream()).collect(Collectors.joining("\n"));
        if (!missing.isEmpty()) {
            throw new InputException("requires", missing);
        }
    }

    private Optional<String> fault(Lease lease) {
        Optional<Version> present = lease.versionOf(plugin);
        VersionRange range = new VersionRange(version.orElse("0"));
        if (present.filter(range::includes).isPresent()) {
            return Optional.empty();
        }
        return Optional.of("this analysis needs the plugin " + plugin
                + version.map(wanted ->
                                range.getRight() == null ? " " + wanted + " or later" : " in the versions " + wanted)
                        .orElse("")
                + present.map(found -> ", and " + found + " is installed. ").orElse(", which is not installed. ")
                + source.map(from -> "If you trust it, run: svar plugin install " + quoted(from))
                        .orElse("Ask the analysis's author for it, or look with: svar plugin search "
                                + quoted(plugin)));
    }

    /** The user will paste this into a shell, and someone else wrote it. */
    private static String quoted(String word) {
        return word.matches("\\w[\\w.:/@+-]*") ? word : "'" + word.replaceAll("['\\p{Cntrl}]", "") + "'";
    }
}
