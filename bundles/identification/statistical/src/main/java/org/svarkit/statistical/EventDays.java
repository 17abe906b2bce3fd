package org.svarkit.statistical;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.statistical.criteria.CovarianceDistance;
import org.svarkit.statistical.criteria.EventMoments;
import org.svarkit.statistical.criteria.ShockCriterion;
import org.svarkit.statistical.distributions.RegimeSamples;
import org.svarkit.statistical.labels.Naming;
import org.svarkit.statistical.likelihood.IncludedObservations;

/** One shock from the dates on which only its variance is larger (Kilian and Lütkepohl 2017, section 14.3.1). */
@Component(service = Identification.class, property = Method.NAME + "=event-days")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class EventDays extends CriterionScheme<EventDays.Options> {
    private static final int FEWEST = 5;

    record Options(
            @Option("The dates of the events, or a series that is not 0 at them.")
            Either<List<Period>, Series> events,

            @Option(value = CovarianceDistance.Weights.OPTION, byDefault = "sample")
            CovarianceDistance.Weights weighting,

            @Option(value = "", inline = true) Naming naming)
            implements Named<Options> {

        @Override
        public Options with(Naming other) {
            return new Options(events, weighting, other);
        }

        RegimeSamples regimes(Sample sample) {
            Timeline dates = sample.fittedDates();
            double[] dated = events.map(
                    listed -> {
                        double[] ones = new double[dates.size()];
                        listed.forEach(date -> ones[dates.require("events", date)] = 1);
                        return ones;
                    },
                    series -> RegimeOptions.values("events", series, 0, dates));
            double[] marks = IncludedObservations.of(sample, dated);
            int[] on =
                    IntStream.range(0, marks.length).filter(t -> marks[t] != 0).toArray();
            int[] off =
                    IntStream.range(0, marks.length).filter(t -> marks[t] == 0).toArray();
            if (Math.min(on.length, off.length) < FEWEST) {
                throw new InputException(
                        "events",
                        "the sample has " + on.length + " dates with an event and " + off.length + " without. At least "
                                + FEWEST + " of each are needed.");
            }
            return new RegimeSamples(List.of(1, 2), new int[][] {off, on});
        }
    }

    @Activate
    public EventDays(@Reference RestrictionLanguage language) {
        super(language);
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Finds the one shock whose variance is larger on the dates of events, such as policy meetings.",
                "Rigobon and Sack (2004); Wright (2012); Kilian and Lütkepohl (2017), section 14.3.1",
                "{\"method\": \"event-days\", \"events\": \"meeting\", \"shocks\": [\"monetary\"]}");
    }

    @Override
    public Set<Feature> needs(Options options) {
        return Set.of(Feature.VOLATILITY);
    }

    @Override
    int shockCount(Options options, int variables) {
        return 1;
    }

    @Override
    void check(Options options, Sample sample, Dataset data) {
        super.check(options, sample, data);
        options.regimes(sample);
    }

    @Override
    String premise(Options options) {
        return "On the dates of the events the variance of one shock is larger, and nothing else changes. The shock has unit variance over all dates.";
    }

    @Override
    ShockCriterion criterion(Options options, LinearModel model, RunContext context) {
        return new EventMoments(options.regimes(model.sample()), options.weighting());
    }
}
