\name{svar_run}
\alias{svar_run}
\alias{svar_check}
\alias{svar_read_data}
\alias{svarkit}
\title{Run a structural VAR analysis}
\description{
\code{svar_run} runs an analysis; Ctrl-C stops it. \code{svar_check} finds the faults that show without estimating.
\code{svar_read_data} gives the data as an analysis sees them.
}
\usage{
svar_run(data = NULL, model = NULL, identification = NULL, inference = NULL,
         outputs = NULL, ..., seed = NULL, analysis = NULL, keep_draws = NULL,
         progress = interactive(), reuse = TRUE, threads = NULL, timeout = NULL)
svar_check(data = NULL, ..., analysis = NULL)
svar_read_data(data = NULL, ..., analysis = NULL)
}
\arguments{
\item{data}{A \code{ts}, \code{zoo} or \code{xts} series, a matrix, or a data frame that is dated by a column or by
  its row names. Or the names of data files.}
\item{model, identification, inference, outputs}{Each step is a method's name, a list with \code{method} and options,
  or the call of a method's function, such as \code{\link{model_var}(lags = 4)}. Its \code{variables} default to the
  data's columns. \code{outputs} is one step or several.}
\item{\dots}{Any other key of an analysis, such as \code{derived} or \code{sweep}, or of its data, such as
  \code{sample} or \code{series}; and \code{set}, for values by their paths, as in
  \code{list(inference.draws = 500)}.}
\item{seed}{Of all random numbers; 1 by default. \code{set.seed} has no effect here.}
\item{analysis}{An analysis file or a list, whose keys the other arguments replace.}
\item{keep_draws}{The arrays whose draws to keep, which spares \code{\link{svar_draws}} a second run.}
\item{progress}{Whether to show a bar, or a function of the task, the work done and the total.}
\item{reuse}{Whether steps that are the same as in the last run are taken from it.}
\item{threads, timeout}{The most threads and seconds for this run.}
}
\details{
A refusal is an error of the class \code{svar_input_error}, whose \code{key} is the option at fault. A reason to doubt
the results is a warning of the class \code{svar_warning}, with a stable \code{code}.

The manual is in the folder \code{docs} of \code{\link{svar_installation}()}. Begin with \file{python-and-r.md}.
}
\value{
\code{svar_run} gives \code{\link{svar_results}}. \code{svar_check} gives the analysis with its defaults, as a list.
\code{svar_read_data} gives a \code{ts}, or for days and undated rows a matrix with row names.
}
\examples{
deaths <- log(cbind(male = mdeaths, female = fdeaths))
results <- svar_run(deaths, model_var(lags = 2), "recursive", "delta", "responses")
head(as.data.frame(results, array = "responses"))
}
