\name{svar_results}
\alias{svar_results}
\alias{print.svar_results}
\alias{summary.svar_results}
\alias{plot.svar_results}
\alias{as.data.frame.svar_results}
\alias{coef.svar_results}
\alias{residuals.svar_results}
\alias{predict.svar_results}
\alias{svar_array}
\alias{svar_draws}
\alias{svar_export}
\alias{svar_save_figure}
\alias{svar_load}
\title{The results of an analysis}
\description{
Read its parts with \code{$}: the lists \code{model}, \code{identification}, \code{inference} and \code{outputs}, which
hold numbers and arrays with dimnames, and \code{warnings}, \code{analysis} and \code{provenance}. It cannot be
changed, outlasts SvarKit's process, and can be saved.
}
\usage{
\method{print}{svar_results}(x, ...)
\method{summary}{svar_results}(object, ...)
\method{plot}{svar_results}(x, y = NULL, ..., array = y)
\method{as.data.frame}{svar_results}(x, row.names = NULL, optional = FALSE, ..., array = NULL)
\method{coef}{svar_results}(object, ...)
\method{residuals}{svar_results}(object, ...)
\method{predict}{svar_results}(object, n.ahead = 8, ...)
svar_array(results, array = NULL)
svar_draws(results, array = NULL)
svar_export(results, folder, ...)
svar_save_figure(results, array, file, ...)
svar_load(folder)
}
\arguments{
\item{x, object, results}{The results of \code{\link{svar_run}}.}
\item{array, y}{An output's name, or a path such as \code{"model/covariance"}. By default, the first output that has a
  chart. In a sweep a name stands for all cells, and a path that does not begin with \code{sweep/} for the first.}
\item{\dots}{For \code{plot}, the labels to show, as in \code{shock = "rate"}. For \code{predict}, the options of
  \code{\link{output_forecast}}. For \code{svar_export}, keys such as \code{figures}, \code{tables} or \code{theme}. For
  \code{svar_save_figure}, the keys of an entry of \code{figures}.}
\item{row.names, optional}{Not used.}
\item{n.ahead}{The number of periods to forecast.}
\item{folder}{For the report, \file{results.json} and the CSV files.}
\item{file}{Its ending, \file{.svg}, \file{.pdf} or \file{.png}, sets the format.}
}
\details{
\code{predict} runs the analysis again with a forecast as its output. So does \code{svar_draws} with the same outputs,
unless the draws were kept; the seed makes them the same.
}
\value{
\item{plot}{A ggplot.}
\item{as.data.frame, predict}{A data frame with a column for each axis and each key of a sweep, \code{value}, and the
  ends of the bands.}
\item{coef}{A matrix with a row for each regressor and a column for each equation.}
\item{residuals}{A \code{ts}, or for days and undated rows a matrix with row names.}
\item{svar_array, svar_draws}{An array with dimnames; for draws, \code{draw} is its first dimension.}
\item{svar_export, svar_save_figure}{The files written, invisibly.}
\item{svar_load}{The results in a folder.}
}
