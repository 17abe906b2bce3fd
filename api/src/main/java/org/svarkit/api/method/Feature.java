package org.svarkit.api.method;

/**
 * A feature of the data that identifies shocks. Schemes say which they need, and inference methods which they
 * preserve, so the engine can refuse an invalid pair without knowing either.
 *
 * @param description completes "the draws do not preserve …"
 */
public record Feature(String description) {
    public static final Feature COVARIANCE = new Feature("the covariance of the residuals");
    public static final Feature SIDE_SERIES =
            new Feature("the sampling variation in the link between residuals and instruments");
    public static final Feature VOLATILITY = new Feature("the changes in volatility over time");
    public static final Feature HIGHER_MOMENTS = new Feature("the non-Gaussian shape of the residuals");
}
