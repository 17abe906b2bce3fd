package org.svarkit.var;

import org.junit.jupiter.api.Nested;
import org.svarkit.testkit.EstimatorContract;
import org.svarkit.testkit.OutputContract;

/** The methods of this bundle keep the contracts that plugins inherit. */
class VarContractsTest {
    @Nested
    class Var extends EstimatorContract {
        @Override
        protected String step() {
            return """
                    {"method": "var", "variables": ["y1", "y2", "y3"], "lags": 2}""";
        }
    }

    @Nested
    class SubsetVar extends EstimatorContract {
        @Override
        protected String step() {
            return """
                    {"method": "subset-var", "variables": ["y1", "y2", "y3"], "lags": 2, "variable_lags": {"y2": 1}}""";
        }
    }

    @Nested
    class StudentVar extends EstimatorContract {
        @Override
        protected String step() {
            return """
                    {"method": "student-var", "variables": ["y1", "y2", "y3"], "lags": 2}""";
        }
    }

    @Nested
    class SeasonalVar extends EstimatorContract {
        @Override
        protected String step() {
            return """
                    {"method": "seasonal-var", "variables": ["y1", "y2", "y3"], "lags": 2}""";
        }
    }

    @Nested
    class Moments extends OutputContract {
        @Override
        protected String step() {
            return """
                    {"method": "moments"}""";
        }

        @Override
        protected String setting() {
            return """
                    {"format": 1, "model": {"method": "var", "variables": ["y1", "y2", "y3"], "lags": 2}}""";
        }
    }
}
