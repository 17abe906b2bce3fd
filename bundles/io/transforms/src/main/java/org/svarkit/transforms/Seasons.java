package org.svarkit.transforms;

import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Transform;

/** The dummy of one season of the calendar. */
@Component(
        service = Transform.class,
        property = {Method.NAME + "=season", Method.FORMER_PROVIDER + "=org.svarkit.filters"})
public final class Seasons extends Filter<Seasons.Options> {

    public record Options(
            @Option(value = "The quarter or month, from 1.", min = 1, max = 12)
            int season) {}

    public Seasons() {
        super(
                Options.class,
                "A dummy that is 1 in one quarter or month of each year.",
                "Kilian and Lütkepohl (2017), section 19.2.1",
                "season(4)");
    }

    @Override
    public double[] apply(Options options, RunContext context) {
        Timeline dates = context.data().dates();
        if (options.season() > count(dates)) {
            throw new InputException("season", dates.frequency() + " data have only " + count(dates) + " seasons.");
        }
        return dates.toList().stream()
                .mapToDouble(date -> date.season() + 1 == options.season() ? 1 : 0)
                .toArray();
    }

    /** [date, season], without the last season. */
    static Matrix dummies(Timeline dates) {
        return Matrix.of(
                dates.size(), count(dates) - 1, (t, season) -> dates.get(t).season() == season ? 1 : 0);
    }

    private static int count(Timeline dates) {
        if (dates.frequency().seasons() == 1) {
            throw new InputException(
                    "seasons need quarterly or monthly data, and these are " + dates.frequency() + ".");
        }
        return dates.frequency().seasons();
    }
}
