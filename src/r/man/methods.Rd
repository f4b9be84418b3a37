\name{mtlsi_result}
\alias{print.mtlsi_result}
\alias{summary.mtlsi_result}
\alias{coef.mtlsi_result}
\alias{confint.mtlsi_result}
\alias{predict.mtlsi_result}
\alias{plot.mtlsi_result}
\title{Use a result as a fitted model}
\description{
  The findings, estimates, intervals and predictions of a result of \code{\link{run}}. \code{broom::tidy} works too,
  and gives a row for each selected or kept coefficient.

  The coefficients of a task that is not Gaussian are log odds ratios, log rate ratios or log hazard ratios.
  \code{tidy(result, exponentiate = TRUE)} turns these into ratios, and leaves those of Gaussian tasks as they are.
}
\usage{
\method{print}{mtlsi_result}(x, ...)
\method{summary}{mtlsi_result}(object, ...)
\method{coef}{mtlsi_result}(object, method = NULL, ...)
\method{confint}{mtlsi_result}(object, parm, level = NULL, method = NULL, ...)
\method{predict}{mtlsi_result}(object, newdata, type = "response", times = NULL, ...)
\method{plot}{mtlsi_result}(x, method = NULL, tasks = NULL, ...)
}
\arguments{
  \item{x, object}{A result.}
  \item{method}{One of the methods that ran. By default, the spec's main one.}
  \item{parm}{The coefficients, by number or by name, as in \code{"reading[age]"}. By default, all that were selected.}
  \item{level}{It must be the spec's \code{inference.level}, since another level takes another run.}
  \item{newdata}{New subjects, given as the data of the run were.}
  \item{type}{It must be \code{"response"}: a measurement, a probability, a mean count or level, or a relative hazard.}
  \item{times}{For a survival task, the times by which the risk of the event is wanted. Each gives a column.}
  \item{tasks}{The tasks to plot. By default, all that have a selected predictor.}
  \item{...}{For \code{plot}, graphical parameters such as \code{col}.}
}
\value{
  \code{coef} gives a named vector, and \code{confint} a matrix of two columns. \code{predict} gives a data frame with a
  row for each subject and task. \code{plot} draws each interval, and returns the rows that it drew. A filled point marks
  a discovery, or a kept predictor whose interval leaves out 0.
}
