\name{run}
\alias{run}
\alias{calibrate}
\title{Run an analysis, or check its intervals}
\description{
  \code{run} selects predictors for several outcomes, and gives intervals that allow for the selection.
  \code{calibrate} simulates outcomes like the given ones, and measures how often those intervals hold the truth.
}
\usage{
run(spec, data = NULL, out = NULL, jobs = NULL, cache = NULL, quiet = FALSE)
calibrate(spec, data = NULL, out = NULL, jobs = NULL, cache = NULL,
          quiet = FALSE)
}
\arguments{
  \item{spec}{The path of a spec, or a named list of its keys. A list with no \code{version} has version 2.}
  \item{data}{In place of the spec's files: a data frame, a numeric array or a path, or a list of them named by source.}
  \item{out}{A folder for the result files. Without it they are only kept in memory.}
  \item{jobs}{The most threads to use. It changes no result.}
  \item{cache}{A folder for finished stages. Without it, data in memory are not cached, and files are cached as usual.}
  \item{quiet}{Whether to hide progress and notes. Warnings are always raised.}
}
\details{
  A factor's first level is its reference. A column from \pkg{haven} loses its user-defined missing values, and is then
  a factor if every value has a label. Variable labels name the columns in the report. A duration is a number in
  the unit that R shows, and a date is a number of days. A column of a class that is not known is refused where it is
  used. An array's \code{dimnames} are checked against the ids and regions.

  Errors have the class \code{mtlsi_error}, and also \code{mtlsi_input_error} where the spec or the data are wrong.
  Warnings have the class \code{mtlsi_warning} and a stable \code{code}.
}
\value{
  A list of class \code{mtlsi_result}, with a data frame for each table that the run wrote, such as
  \code{coefficients} or \code{summary}; the printed \code{findings}; the \code{warnings}; and the \code{spec} as YAML.
  It keeps the data for \code{\link{save_analysis}}, so treat a stored result as you treat the data.
}
\seealso{\code{\link{fit}}, \code{\link{coef.mtlsi_result}}, \code{\link{report}}, \code{\link{save_analysis}}}
\examples{
if (!inherits(try(program(), silent = TRUE), "try-error")) {
  spec <- list(version = 3, tasks = c("Fertility", "Infant.Mortality"))
  result <- run(spec, swiss, quiet = TRUE)
  confint(result)
}
}
