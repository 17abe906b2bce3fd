package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.ArrayDraws;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.testkit.oracles.SmallData;

/** A Bayesian VAR whose first variables depend on no later ones. */
class ExogenousBlocksIT {

    private static final Dataset DATA = SmallData.of(1);
    private static final Analysis BLOCKS = Product.analysis("""
  {"model": {"method": "bvar", "variables": ["outside", "growth", "inflation", "rate"], "lags": 2, "exogenous_blocks": [["outside", "growth"]]}, "outputs": []}""");

    private static Analysis under(String prior) {
        return BLOCKS.with("model.prior", Product.runner().parseValue(prior));
    }

    @Test
    void theFirstBlockIsItsOwnVarAndTheEvidenceHasTheOthersGivenIt() {
        Analysis blocks = under("""
   {"method": "minnesota", "sum_of_coefficients": 1, "single_unit_root": 1, "pandemic": {"from": "1990Q1", "scales": [3, 2, 2], "decay": 0.5}}""");
        Results joint = Product.run(blocks, DATA);
        Results alone = Product.run(
                blocks.without("model.exogenous_blocks").with("model.variables", List.of("outside", "growth")), DATA);
        LabelledArray own = alone.array("model/lag_coefficients");
        IntStream.range(0, own.size())
                .forEach(cell -> assertEquals(
                        own.value(cell),
                        joint.array("model/lag_coefficients")
                                .get(own.labels(cell).toArray()),
                        1e-10));
        assertEquals(
                alone.array("model/covariance").get("growth", "outside"),
                joint.array("model/covariance").get("growth", "outside"),
                1e-10);
        assertEquals(0, joint.array("model/lag_coefficients").get(2, "growth", "rate"));
        // Without lags the blocks restrict nothing.
        Analysis none = under("\"minnesota\"").with("model.lags", 0);
        assertEquals(
                Product.run(none.without("model.exogenous_blocks"), DATA).number("model/log_marginal_likelihood"),
                Product.run(none, DATA).number("model/log_marginal_likelihood"),
                1e-8);
    }

    @Test
    void underAFlatPriorTheMeanIsMaximumLikelihoodAndThatOfTheDraws() {
        Results flat = Product.run(
                under("\"flat\"")
                        .inference(Step.of("posterior").with("draws", 20_000))
                        .with(
                                "exports",
                                List.of(Step.of("draws")
                                        .with("arrays", List.of("model/lag_coefficients", "model/covariance")))),
                DATA);
        Results likeliest =
                Product.run(BLOCKS.with("model.method", "subset-var").with("model.estimation", "ml"), DATA);
        assertArrayEquals(
                likeliest.array("model/lag_coefficients").toArray(),
                flat.array("model/lag_coefficients").toArray(),
                1e-6);
        for (String path : List.of("model/lag_coefficients", "model/covariance")) {
            ArrayDraws draws = flat.array(path).draws().orElseThrow();
            Matrix all = Stacks.rows(
                    IntStream.range(0, draws.count()).mapToObj(draws::draw).toList(),
                    flat.array(path).size());
            double[] means = Algebra.columnMeans(all);
            Matrix centred = Algebra.centred(all);
            IntStream.range(0, means.length)
                    .forEach(cell -> assertEquals(
                            flat.array(path).value(cell),
                            means[cell],
                            4 * Subspaces.length(centred.column(cell)) / draws.count()));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
  {"method": "minnesota", "lambda": "hierarchical", "pandemic": {"from": "1990Q1"}} | {"method": "recursive", "shocks": ["a", "b", "c", "home"]}
  {"method": "independent"} | {"method": "long-run", "shocks": ["a", "b", "c", "home"]}
  {"method": "litterman"} | {"method": "instrument", "instrument": "surprises", "shock": "home", "raises": "rate"}
  {"method": "normal-wishart", "variance": 1} | {"method": "max-share", "variable": "rate", "shock": "home", "horizon": 4}
  {"method": "jeffreys"} | {"method": "signs", "shocks": ["world", "home"], "restrictions": ["response(growth, world, 0) > 0", "response(inflation, world, 0) > 0", "response(rate, home, 0..1) > 0", "response(inflation, home, 0) < 0"]}
  {"method": "minnesota"} | {"method": "zeros", "shocks": ["a", "b", "c", "home"], "restrictions": ["long_run(outside, b) = 0", "response(inflation, home, 0) = 0"]}
  """)
    void noDrawLetsADomesticShockMoveTheBlock(String prior, String scheme) {
        Results results = Product.run(
                under(prior)
                        .with("identification", Product.runner().parseValue(scheme))
                        .inference(Step.of("posterior").with("draws", 40).with("levels", List.of(0.99)))
                        .outputs(Step.of("responses").with("horizon", 3)),
                DATA);
        LabelledArray responses = results.array("outputs/responses/estimate");
        Band band = responses.bands().get(0);
        for (int horizon = 0; horizon <= 3; horizon++) {
            int cell = responses.cell("growth", "home", horizon);
            assertEquals(0, Math.abs(band.lower(cell)) + Math.abs(band.upper(cell)), 1e-8);
        }
        assertTrue(Math.abs(responses.get("rate", "home", 0)) > 0.1);
        assertFalse(Product.warnings(results).contains("block-not-exogenous"));
    }

    @Test
    void whatCannotKeepTheBlockIsRefused() {
        Product.assertRefused(
                () -> Product.run(
                        BLOCKS.identification(
                                Step.of("recursive").with("order", List.of("rate", "outside", "growth", "inflation"))),
                        DATA),
                "move an exogenous block");
        Product.assertRefused(
                () -> Product.run(BLOCKS.with("model.exogenous_blocks", List.of(List.of("rate"))), DATA),
                "first in 'variables'");
    }
}
