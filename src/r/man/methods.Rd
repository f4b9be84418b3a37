\name{mtlsi_result}
\alias{print.mtlsi_result}
\alias{summary.mtlsi_result}
\alias{coef.mtlsi_result}
\alias{confint.mtlsi_result}
\alias{nobs.mtlsi_result}
\alias{plot.mtlsi_result}
\title{Use a result as a fitted model}
\description{
  The findings, estimates and intervals of a result of \code{\link{fit}} or \code{\link{run}}.

  The coefficients of a task that is not Gaussian are log odds ratios, log rate ratios or log hazard ratios.
  \code{vcov}, \code{logLik}, \code{AIC} and \code{anova} have no honest answer after selection, so they stop
  and say why.
}
\usage{
\method{print}{mtlsi_result}(x, ...)
\method{summary}{mtlsi_result}(object, ...)
\method{coef}{mtlsi_result}(object, method = NULL, ...)
\method{confint}{mtlsi_result}(object, parm, level = NULL, method = NULL, ...)
\method{nobs}{mtlsi_result}(object, ...)
\method{plot}{mtlsi_result}(x, method = NULL, tasks = NULL, ...)
}
\arguments{
  \item{x, object}{A result.}
  \item{method}{One of the methods that ran. By default, the spec's main one.}
  \item{parm}{The coefficients, by number or by name, as in \code{"reading[age]"}. By default, all that were selected.}
  \item{level}{It must be the spec's \code{inference.level}, since another level takes another run.}
  \item{tasks}{The tasks to plot. By default, all that have a selected predictor.}
  \item{...}{For \code{plot}, graphical parameters such as \code{col}.}
}
\section{broom and ggplot2}{
  \code{broom::tidy(result, method, exponentiate)} gives a row for each selected or kept coefficient. Its
  \code{std.error} is that of \code{plain.estimate}, which ignores the selection, so report the interval.
  \code{reference} is what a level is set against, and \code{at} is where the lower term of an interaction holds.
  \code{exponentiate = TRUE} turns estimates and limits into ratios, and leaves those of Gaussian tasks as they are.

  \code{broom::glance(result)} gives one row of counts. With \code{by_task = TRUE}, or for a single task, it gives the
  overall test and the held-out scores.

  \code{ggplot2::autoplot(result, method, tasks)} draws what \code{plot} does.
}
\value{
  \code{coef} gives a named vector, \code{confint} a matrix of two columns, and \code{nobs} the number of subjects
  that some task was fitted on. \code{summary} prints the findings, every coefficient, the tasks and the spec.

  \code{plot} draws each interval on the scale of the findings, and returns the rows that it drew. Ratios are on a
  logarithmic axis, and a component's effect is for one standard deviation. A filled point marks a discovery, or a kept
  predictor whose interval leaves out 0.
}
\seealso{\code{\link{predict.mtlsi_result}}}
\examples{
if (!inherits(try(program(), silent = TRUE), "try-error")) {
  result <- fit(cbind(Fertility, Infant.Mortality) ~ ., swiss, quiet = TRUE)
  print(summary(result))
  plot(result)
  if (requireNamespace("generics", quietly = TRUE)) {
    generics::tidy(result)
  }
}
}
