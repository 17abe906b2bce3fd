package org.svarkit.engine.text;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.MethodException;
import org.svarkit.api.method.Description;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.registry.Lease;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.run.Parallel;
import org.svarkit.engine.view.ViewOptions;

/** Lists and explains the installed methods, from their own descriptions. */
public final class Help {
    private Help() {}

    public static List<MethodInfo> methods(Lease lease, Predicate<Offer> wanted) {
        List<Offer> offers = lease.offers().stream().filter(wanted).toList();
        AtomicReferenceArray<Optional<MethodInfo>> methods = new AtomicReferenceArray<>(offers.size());
        Parallel.run(
                Runtime.getRuntime().availableProcessors(),
                offers.size(),
                i -> methods.set(i, unlessWithdrawn(lease, offers.get(i))));
        return IntStream.range(0, offers.size())
                .mapToObj(methods::get)
                .flatMap(Optional::stream)
                .sorted(Comparator.comparing(MethodInfo::kind))
                .toList();
    }

    /** A host may withdraw its method while the list is made. */
    private static Optional<MethodInfo> unlessWithdrawn(Lease lease, Offer offer) {
        try {
            return Optional.of(info(lease, offer));
        } catch (MethodException unavailable) {
            if (offer.isWithdrawn()) {
                return Optional.empty();
            }
            throw unavailable;
        }
    }

    /** A transform also answers to its name in formulas, with underscores. */
    public static String describe(Lease lease, String method) {
        List<Offer> found = lease.offers().stream()
                .filter(offer -> offer.method().equals(method.replace('_', '-')))
                .toList();
        if (found.isEmpty()) {
            throw new InputException(Offer.unknown("method", method, lease.offers()));
        }
        return found.stream()
                .map(offer -> text(info(lease, offer), offer.needs()))
                .collect(Collectors.joining("\n"));
    }

    public static MethodInfo info(Lease lease, Offer offer) {
        return BoundStep.guarded(offer, () -> {
            Description<?> description = lease.service(offer).description();
            return new MethodInfo(
                    offer.method(),
                    offer.kindName(),
                    offer.provider(),
                    description.summary(),
                    description.source(),
                    description.example(),
                    new RecordType(description.options()).parts());
        });
    }

    private static String text(MethodInfo info, List<String> needs) {
        StringBuilder text = new StringBuilder(
                info.method() + " (" + info.kind() + ", from " + info.provider() + ")\n" + info.summary() + "\n\n");
        text.append(info.options().isEmpty() ? "No options.\n" : "Options\n");
        info.options().forEach(option -> append(text, option, "  "));
        if (info.kind().equals("output")) {
            List<String> own =
                    info.options().stream().map(MethodInfo.OptionInfo::key).toList();
            text.append("\nKeys of every output\n  ")
                    .append(ViewOptions.TYPE.keys().stream()
                            .filter(key -> !own.contains(key))
                            .collect(Collectors.joining(", ")))
                    .append(": which series, dates and groups to show\n");
        }
        text.append(needs.isEmpty() ? "" : "\nMay call\n  " + String.join(", ", needs) + "\n");
        return text + "\nSource\n  " + info.source() + "\n\nExample\n  " + info.example() + "\n";
    }

    private static void append(StringBuilder text, MethodInfo.OptionInfo option, String indent) {
        text.append(indent)
                .append(option.key())
                .append(": ")
                .append(option.type())
                .append(
                        option.required()
                                ? " (required)"
                                : option.byDefault()
                                        .map(value -> " (default " + value + ")")
                                        .orElse(""))
                .append('\n')
                .append(indent)
                .append("    ")
                .append(option.description())
                .append('\n');
        option.parts().forEach(part -> append(text, part, indent + "    "));
    }
}
