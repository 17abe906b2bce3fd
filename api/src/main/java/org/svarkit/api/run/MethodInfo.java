package org.svarkit.api.run;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.method.Option;

/**
 * An installed method, as help and completion show it.
 *
 * @param method its name
 * @param kind its service interface in kebab-case, such as {@code identification} or {@code data-reader}
 * @param provider the symbolic name of its bundle
 * @param summary what it does, in one sentence
 * @param source where the literature defines it
 * @param example its use in an analysis file, as JSON
 * @param options in the order of its record
 */
public record MethodInfo(
        String method,
        String kind,
        String provider,
        String summary,
        String source,
        String example,
        List<OptionInfo> options) {

    /**
     * One option.
     *
     * @param key its name in an analysis file
     * @param type in words, such as "a list of words"
     * @param description what it means
     * @param required whether an analysis must give it
     * @param byDefault as JSON; empty if there is none or it depends on the data
     * @param choices the words allowed, if they are fixed
     * @param refers the kind of name that its words are
     * @param parts the keys of an option that is itself an object
     */
    public record OptionInfo(
            String key,
            String type,
            String description,
            boolean required,
            Optional<String> byDefault,
            List<String> choices,
            Option.Refers refers,
            List<OptionInfo> parts) {}
}
