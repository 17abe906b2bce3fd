package org.svarkit.restrictions;

import java.util.ArrayList;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.Condition;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.api.restriction.Restrictions;

/** The restriction language, on the grammar that it shares with formulas. */
@Component(service = RestrictionLanguage.class)
public final class Language implements RestrictionLanguage {
    @Override
    public Restrictions parse(List<String> lines, List<String> shocks, Sample sample, Dataset data) {
        List<Line.Parsed> parsed = new ArrayList<>();
        for (int number = 0; number < lines.size(); number++) {
            try {
                parsed.addAll(new Line(lines.get(number), shocks, sample, data).parse(number));
            } catch (InputException refusal) {
                throw refusal.under("restrictions");
            }
        }
        List<String> implied =
                BlockZeros.lines(parsed.stream().map(Line.Parsed::restriction).toList(), shocks, sample);
        for (int number = 0; number < implied.size(); number++) {
            parsed.addAll(new Line(implied.get(number), shocks, sample, data).parse(lines.size() + number));
        }
        return new ParsedLines(List.copyOf(parsed), shocks.size());
    }

    private record ParsedLines(List<Line.Parsed> lines, int shocks) implements Restrictions {
        @Override
        public List<Restriction> list() {
            return lines.stream().map(Line.Parsed::restriction).toList();
        }

        @Override
        public List<Condition> on(LinearModel model) {
            Quantities quantities = new Quantities(model);
            return lines.stream()
                    .<Condition>map(line -> new BoundCondition(line, quantities, model.size(), shocks))
                    .toList();
        }
    }
}
