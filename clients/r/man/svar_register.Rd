\name{svar_register}
\alias{svar_register}
\alias{svar_unregister}
\alias{svar_reduced_responses}
\title{An R function as an identification scheme}
\description{
Makes a function an identification method in this R session. It gets the bootstrap, the posterior, all outputs and the
report. An error in it ends the run, and comes back as that error.
}
\usage{
svar_register(scheme, name, shocks = NULL, summary = NULL,
              needs = c("covariance", "higher-moments", "volatility-clusters"),
              fits_covariance = TRUE)
svar_unregister(name)
svar_reduced_responses(model, horizon)
}
\arguments{
\item{scheme}{A function of the fitted model, and of the step's \code{arguments} by name. It returns the impact matrix
  [variable, shock], or one column of it, or \code{NULL} if this model has no answer. It is called again in every draw,
  in no fixed order.}
\item{name}{For the argument \code{identification} of \code{\link{svar_run}}.}
\item{shocks}{Their names. By default, the matrix's column names, or else the variables'.}
\item{summary}{Its assumptions, for the report.}
\item{needs}{What identifies the shocks. With more than the covariance the model has its \code{residuals}, and
  inference whose draws lose that feature is refused.}
\item{fits_covariance}{Whether to check that the shocks are uncorrelated, with unit variance.}
\item{model}{What \code{scheme} gets: a list of \code{variables}, \code{observations}, \code{covariance},
  \code{lag_coefficients} [lag, equation, variable], \code{long_run} (the long-run effects of the residuals, or
  \code{NULL} if there are none) and \code{residuals} [observation, variable].}
\item{horizon}{The last one; 0 is impact.}
}
\value{
\code{svar_register} gives the name, invisibly. \code{svar_reduced_responses} gives the responses to the residuals,
[variable, equation, horizon].
}
