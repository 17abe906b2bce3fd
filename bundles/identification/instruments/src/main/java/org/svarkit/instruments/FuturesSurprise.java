package org.svarkit.instruments;

import java.time.YearMonth;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Transform;

/** The surprise in a policy rate, from the price of a future on the month's average rate (Kilian and Lütkepohl 2017, section 15.1.1). */
@Component(service = Transform.class, property = Method.NAME + "=futures-surprise")
public final class FuturesSurprise implements Transform<FuturesSurprise.Options> {
    private static final int FEW_DAYS_LEFT = 3;

    public record Options(
            @Option("The change in the contract's price, which is 100 less the rate, at the announcement.")
            Series change,

            @Option("For monthly data, the day of the month on which the announcement fell.")
            Optional<Series> day) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A policy surprise: the fall in a futures price, times the days in the month over the days left.",
                "Kuttner (2001); Kilian and Lütkepohl (2017), section 15.1.1",
                "futures_surprise(diff(price) * meeting)");
    }

    @Override
    public double[] apply(Options options, RunContext context) {
        Timeline dates = options.change().dates();
        if (dates.frequency() != (options.day().isPresent() ? Frequency.MONTHLY : Frequency.DAILY)) {
            throw new InputException(
                    "this needs daily data, or monthly data with the day of each announcement as its second argument.");
        }
        return IntStream.range(0, dates.size())
                .mapToDouble(row -> {
                    double change = options.change().get(row);
                    if (change == 0 || Double.isNaN(change)) {
                        return change;
                    }
                    String date = dates.get(row).toString();
                    int days = YearMonth.parse(date.substring(0, 7)).lengthOfMonth();
                    double left = days
                            - options.day().map(day -> day.get(row)).orElseGet(() -> Double.valueOf(date.substring(8)));
                    if (!(left > 0 && left < days)) {
                        throw new InputException(
                                "the announcement of " + date
                                        + " has no day, or leaves none in its month. For a last day, use the next month's contract unscaled.");
                    }
                    if (left < FEW_DAYS_LEFT) {
                        context.warn(
                                "month-end-surprise",
                                "The surprise of " + date + " is scaled by " + Math.round(days / left)
                                        + ", which magnifies noise. Consider the next month's contract.");
                    }
                    return -change * days / left;
                })
                .toArray();
    }
}
