\name{predict.mtlsi_result}
\alias{predict.mtlsi_result}
\alias{fitted.mtlsi_result}
\alias{residuals.mtlsi_result}
\title{Predictions, fitted values and residuals}
\description{
  These come from the model that predicts, which under version 3 blends the lasso and ridge. It is not the model of
  \code{coef}. Residuals are those of the rows that were fitted, so judge the predictions by \code{broom::glance}.

  \code{broom::augment(result)} adds them to the data, as \code{.fitted} and \code{.resid}, followed by the task's name
  if there are several. It also takes \code{newdata}.
}
\usage{
\method{predict}{mtlsi_result}(object, newdata, type = "response", times = NULL,
        wide = FALSE, ...)
\method{fitted}{mtlsi_result}(object, ...)
\method{residuals}{mtlsi_result}(object, type = "response", tasks = NULL, ...)
}
\arguments{
  \item{object}{A result.}
  \item{newdata}{New subjects, given as the data of the run were.}
  \item{type}{It must be \code{"response"}: a measurement, a probability, a mean count or level, or a relative hazard.
    A residual is the observed value less this. Survival and ordinal tasks have none.}
  \item{times}{For a survival task, the times by which the risk of the event is wanted. Each gives a column.}
  \item{wide}{Whether to give a matrix with a column for each task.}
  \item{tasks}{The tasks whose residuals are wanted. By default, all.}
  \item{...}{Any other argument is refused.}
}
\value{
  \code{predict} gives a data frame with a row for each subject and task. \code{fitted} and \code{residuals} give a
  matrix with a column for each task, or a vector for one task. A matrix has the rows of the data, in their order, with
  \code{NA} where a task lacks the row. With several sources it has a row for each id.
}
\examples{
if (!inherits(try(program(), silent = TRUE), "try-error")) {
  result <- fit(Fertility ~ ., swiss[-(1:3), ], quiet = TRUE)
  print(predict(result, swiss[1:3, ], wide = TRUE))
  head(residuals(result))
}
}
