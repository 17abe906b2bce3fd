package org.svarkit.api.method;

/**
 * A feature of the data that identifies shocks. Schemes say which they need, and inference methods which they
 * preserve, so the engine can refuse an invalid pair without knowing either.
 *
 * @param description completes "the draws do not preserve …"
 * @param advice why that is so, or what to use instead
 */
public record Feature(String description, String advice) {
    /** What every scheme needs by default. */
    public static final Feature COVARIANCE = new Feature("the covariance of the residuals");
    /** An instrument or another external series, read by {@code Sample.beside}. */
    public static final Feature SIDE_SERIES = new Feature(
            "the relation between the residuals and an external series",
            "Use block-bootstrap, posterior, or delta with \"errors\": \"robust\".");

    /** A scheme that needs this returns an {@code IdentifiedSet}. */
    public static final Feature IDENTIFIED_SET = new Feature(
            "a whole set of admissible models",
            "Quantiles of pooled sets cover nothing in particular. Use posterior, robust-bayes, identified-set or sign-confidence-sets.");

    /** Variances that are tied to dates or to a series. */
    public static final Feature VOLATILITY = new Feature(
            "the changes in volatility over time", "Use volatility-bootstrap, with a model that is not Bayesian.");

    /** Variances that follow a stationary process, so that long blocks of residuals keep them. */
    public static final Feature VOLATILITY_CLUSTERS = new Feature(
            "the clusters of volatility",
            "Use volatility-bootstrap or block-bootstrap, with a model that is not Bayesian.");

    /** Skewness, kurtosis and the independence of the shocks. */
    public static final Feature HIGHER_MOMENTS = new Feature(
            "the non-Gaussian shape of the residuals",
            "Use residual-bootstrap or block-bootstrap, with a model that is not Bayesian.");

    /** What a scheme needs if it draws from a prior of its own. */
    public static final Feature PRIOR_BELIEFS =
            new Feature("prior beliefs about the restrictions", "Use posterior, with a Bayesian model.");

    /** Whether shocks that rest on this are found statistically, and so come without economic labels. */
    public boolean isStatistical() {
        return equals(VOLATILITY) || equals(VOLATILITY_CLUSTERS) || equals(HIGHER_MOMENTS);
    }

    /** A feature without advice of its own. */
    public Feature(String description) {
        this(description, "Choose another inference method.");
    }
}
