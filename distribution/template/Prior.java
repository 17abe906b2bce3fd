package @package@;

import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.sampling.NormalWishart;

/**
 * A conjugate prior that shrinks every lag towards zero: given Σ, the coefficient on variable j at lag l in equation i has
 * the variance Σ_ii·(λ / (l·s_j))², where s_j is that variable's standard deviation. The terms have a flat prior.
 */
@Component(service = Prior.class, property = Method.NAME + "=@method@")
public final class @class@ implements Prior<@class@.Options> {

    public record Options(
            @Option(value = "The prior standard deviation at lag 1; smaller is tighter.", byDefault = "0.5", min = 1e-6)
            double lambda) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Shrinks all lags towards zero, the later ones more.",
                "Kilian and Lütkepohl (2017), section 5.2",
                "{\"method\": \"@method@\"}");
    }

    @Override
    public LinearModel update(Sample sample, int lags, Options options, RunContext context) {
        Conjugate prior = conjugate(sample, lags, options, context).orElseThrow();
        return NormalWishart.of(prior, sample.variables().size()).updated(sample, lags).model(sample);
    }

    /**
     * The prior as artificial observations. Their columns are the terms, all variables at lag 1, at lag 2 and so on, and
     * last the current variables. There is a row for each lag coefficient, and then one for each variance.
     */
    @Override
    public Optional<Conjugate> conjugate(Sample sample, int lags, Options options, RunContext context) {
        int size = sample.variables().size();
        int terms = sample.terms().size();
        Matrix centred = Algebra.centred(sample.values());
        Matrix squares = Algebra.crossProduct(centred, centred);
        double[][] rows = new double[size * (lags + 1)][terms + size * (lags + 1)];
        for (int j = 0; j < size; j++) {
            double deviation = Math.sqrt(squares.get(j, j) / centred.rows());
            for (int lag = 1; lag <= lags; lag++) {
                int row = (lag - 1) * size + j;
                rows[row][terms + row] = lag * deviation / options.lambda();
            }
            rows[lags * size + j][terms + lags * size + j] = deviation;
        }
        return Optional.of(new Conjugate(Matrix.ofRows(rows), size + 2));
    }
}
