\name{save_analysis}
\alias{save_analysis}
\alias{report}
\alias{lock}
\alias{verify}
\title{Keep, show and reproduce an analysis}
\description{
  \code{save_analysis} writes a result's spec, data and result files, which the command line reproduces.
  \code{report} writes the HTML report, and shows it. \code{lock} records a spec's settings, data and results in a
  file beside it. \code{verify} recomputes them, and stops with the differences if there are any.
}
\usage{
save_analysis(result, folder)
report(result, file = tempfile("report-", fileext = ".html"),
       open = interactive())
lock(spec, jobs = NULL, quiet = FALSE)
verify(spec, jobs = NULL, quiet = FALSE)
}
\arguments{
  \item{result}{A result of \code{\link{fit}}, \code{\link{run}} or \code{\link{calibrate}}.}
  \item{folder}{A new or empty folder.}
  \item{file}{Where to write the report.}
  \item{open}{Whether to show it in the viewer or the browser.}
  \item{spec}{The path of a spec.}
  \item{jobs}{The most threads to use. It changes no result.}
  \item{quiet}{Whether to hide progress and the closing message.}
}
\value{Invisibly: the path of the saved spec, the path of the report, or the closing message.}
\examples{
if (!inherits(try(program(), silent = TRUE), "try-error")) {
  result <- fit(Fertility ~ ., swiss, quiet = TRUE)
  report(result, open = FALSE)
  saved <- save_analysis(result, tempfile("analysis-"))
  readLines(saved)
}
}
