package org.svarkit.projections.core;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.DirectErrors;
import org.svarkit.api.model.DirectModel;
import org.svarkit.api.model.DirectRefit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;

/**
 * Gives responses from regressions their normal approximation and their bootstrap.
 *
 * @param responses those of the estimate, in the order of its array
 * @param serialCorrelation the last lag at which the scores of any response may be correlated
 * @param regressions estimates the responses from any origins
 */
public record RegressionResponses(
        DirectModel estimate,
        List<Response> responses,
        Origins origins,
        int serialCorrelation,
        Function<Origins, List<Response>> regressions)
        implements DirectErrors, DirectRefit {

    public DirectModel model() {
        return estimate.with(DirectErrors.class, this).with(DirectRefit.class, this);
    }

    /** Each horizon keeps its own bandwidth. The correlations need a common one, to make a valid covariance matrix. */
    @Override
    public Distribution own() {
        return factor(serialCorrelation)
                .scaledTo(Response.standardErrors(responses))
                .around(estimate);
    }

    @Override
    public Distribution robust(int hacLags) {
        return factor(hacLags).around(estimate);
    }

    private ErrorFactor factor(int lags) {
        return ErrorFactor.neweyWest(
                responses.stream().map(response -> response.influence().get()).toList(), lags);
    }

    @Override
    public int dates() {
        return origins.rows().length;
    }

    @Override
    public DirectModel fit(int[] drawn) {
        return estimate.withResponses(Response.values(regressions.apply(origins.drawn(drawn))));
    }

    /** The responding series over the span that the regressions read, of which the origins are the fitted dates. */
    public static Sample sample(Dataset data, List<String> variables, Origins origins, int initial) {
        if (origins.rows().length == 0) {
            throw new InputException("lags", initial + " lags leave nothing of the sample. Use fewer.");
        }
        int first = origins.rows()[0] - initial;
        return new Sample(
                variables,
                data.dates().slice(first, origins.end()),
                Columns.of(data, variables)
                        .at(IntStream.range(first, origins.end()).toArray()),
                initial,
                List.of(Term.CONSTANT));
    }
}
