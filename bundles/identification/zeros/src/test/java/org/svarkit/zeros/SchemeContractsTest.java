package org.svarkit.zeros;

import org.junit.jupiter.api.Nested;
import org.svarkit.fixtures.SchemeContract;

/** The point-identifying schemes keep the contract that plugins inherit. */
class SchemeContractsTest {
    @Nested
    class LongRun extends SchemeContract {
        @Override
        protected String step() {
            return """
        {"method": "long-run", "order": ["y2", "y3", "y1"]}""";
        }
    }

    @Nested
    class Ab extends SchemeContract {
        @Override
        protected String step() {
            return """
        {"method": "ab", "a": [[1, 0, 0], [null, 1, null], [0, null, 1]], "b": [[null, 0, 0], [0, null, 0], [0, 0, null]]}""";
        }
    }

    @Nested
    class Zeros extends SchemeContract {
        @Override
        protected String step() {
            return """
        {"method": "zeros", "shocks": ["a", "b", "c"], "restrictions": ["response(y1, b, 0) = 0", "long_run(y1, c) = 0", "response(y2, c, 1) = 0", "structural(a, y3) = 0"]}""";
        }
    }

    @Nested
    class MaxShare extends SchemeContract {
        @Override
        protected String step() {
            return """
        {"method": "max-share", "variable": "y2", "periods": [6, 32]}""";
        }
    }

    @Nested
    class News extends SchemeContract {
        @Override
        protected String step() {
            return """
        {"method": "news", "variable": "y2", "horizon": 8}""";
        }
    }

    @Nested
    class Instruments extends SchemeContract {
        @Override
        protected String step() {
            return """
        {"method": "iv", "equations": [{"shock": "a", "variable": "y1", "differenced": ["y2", "y3"]}]}""";
        }
    }

    @Nested
    class KnownShock extends SchemeContract {
        @Override
        protected String step() {
            return """
        {"method": "known-shock", "series": "z"}""";
        }
    }
}
