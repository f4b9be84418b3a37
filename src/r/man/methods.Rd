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

  The coefficients of a binomial or Poisson task are log odds ratios or log rate ratios.
  \code{tidy(result, exponentiate = TRUE)} turns these into ratios, and leaves those of Gaussian tasks as they are.
}
\usage{
\method{print}{mtlsi_result}(x, ...)
\method{summary}{mtlsi_result}(object, ...)
\method{coef}{mtlsi_result}(object, method = NULL, ...)
\method{confint}{mtlsi_result}(object, parm, level = NULL, method = NULL, ...)
\method{predict}{mtlsi_result}(object, newdata, type = "response", ...)
\method{plot}{mtlsi_result}(x, method = NULL, tasks = NULL, ...)
}
\arguments{
  \item{x, object}{A result.}
  \item{method}{One of the methods that ran. By default, the spec's main one.}
  \item{parm}{The coefficients, by number or by name, as in \code{"reading[age]"}. By default, all that were selected.}
  \item{level}{It must be the spec's \code{inference.level}, since another level takes another run.}
  \item{newdata}{New subjects, given as the data of the run were.}
  \item{type}{It must be \code{"response"}: a measurement, a probability or a count.}
  \item{tasks}{The tasks to plot. By default, all that have a selected predictor.}
  \item{...}{For \code{plot}, graphical parameters such as \code{col}.}
}
\value{
  \code{coef} gives a named vector, and \code{confint} a matrix of two columns. \code{predict} gives a data frame with a
  row for each subject and task. \code{plot} draws each interval, and returns the rows that it drew. A filled point marks
  a discovery, or a kept predictor whose interval leaves out 0.
}
