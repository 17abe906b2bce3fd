\name{svar_methods}
\alias{svar_methods}
\alias{svar_describe}
\alias{svar_method}
\title{The installed methods}
\description{
Each method that ships has a function with its own help page. Its name begins with \code{model_}, \code{prior_},
\code{identification_}, \code{inference_}, \code{output_}, \code{export_}, \code{reader_} or \code{transform_}. These
three reach the methods of plugins too.
}
\usage{
svar_methods()
svar_describe(method)
svar_method(method, kind = NULL)
}
\arguments{
\item{method}{A method's name, such as \code{"residual-bootstrap"}.}
\item{kind}{Its kind, where two methods share the name.}
}
\value{A data frame of all methods; the help of one, as text; its function.}
