\name{svar_start}
\alias{svar_start}
\alias{svar_stop}
\alias{svar_installation}
\title{SvarKit's process}
\description{
SvarKit runs in a Java process. That starts at first use and after a crash, and ends with R. A forked child gets its
own. \code{svar_start} starts it anew with other settings, and \code{svar_stop} frees its memory.
}
\usage{
svar_start(plugins = character(), java_options = "", threads = NULL)
svar_stop()
svar_installation()
}
\arguments{
\item{plugins}{Folders of plugins to follow, beside those that \command{svar plugin install} has installed.}
\item{java_options}{Such as \code{"-Xmx8g"}.}
\item{threads}{By default, one for each processor.}
}
\value{
\code{svar_start} gives the process id, invisibly. \code{svar_installation} gives the folder of the product, with its
\file{examples} and \file{docs}; the environment variable \env{SVARKIT_INSTALLATION} may name another.
}
