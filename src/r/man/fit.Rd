\name{fit}
\alias{fit}
\title{Run an analysis from a formula}
\description{
  Selects predictors for one outcome or several, and gives intervals that allow for the selection. The formula becomes
  a spec of version 3, which \code{\link{run}} carries out. What a spec cannot say is refused by name.
}
\usage{
fit(formula, data, ..., keep = NULL, covariates = NULL, cluster = NULL,
    weights = NULL, subset = NULL, family = NULL, id = NULL, out = NULL,
    jobs = NULL, cache = NULL, quiet = FALSE)
}
\arguments{
  \item{formula}{The outcomes, and the terms to select among. A dot is every column with no other role.}
  \item{data}{A data frame, or any other data that \code{\link{run}} takes.}
  \item{...}{Other keys of a spec, such as \code{seed = 1} or \code{preprocess = list(pca = 10)}.}
  \item{keep}{A one-sided formula of terms that are in every model, and always get an interval.}
  \item{covariates}{A one-sided formula of terms that are adjusted for, and get no interval.}
  \item{cluster}{The column whose groups may have like errors: \code{~ family}, or \code{~ school:class}.}
  \item{weights}{Sampling weights: a column, code about the columns, or a number for each row. They are not precisions.}
  \item{subset}{A condition on the columns, which rows must meet.}
  \item{family}{\code{gaussian}, \code{binomial}, \code{poisson} or \code{"ordinal"}, or a list of these by task.
    By default an outcome with two values is binomial, an ordered factor is ordinal, and any other is Gaussian.}
  \item{id}{The column of subjects' ids, as in \code{~ subject}.}
  \item{out, jobs, cache, quiet}{As for \code{\link{run}}.}
}
\details{
  On the left, \code{cbind(y, speed = -log(time))} makes a task of each outcome, and never means successes and
  failures. An outcome may be \code{Surv(time, status)} or \code{Surv(start, stop, status)}.

  The right may hold \code{+}, \code{-}, \code{*}, \code{:} and \code{^}; \code{factor(x)}, \code{relevel(x, "a")} and
  \code{ns(x, 4)}; \code{offset()}, \code{strata()} and \code{cluster()}, which hold for every task; and columns that
  are computed row by row, such as \code{log(x)} or \code{I(age > 50)}.

  Unlike in \code{\link{lm}}, the reference of anything but an R factor is its commonest value. An interaction brings
  its lower terms, which hold at the other part's mean. A missing predictor is an error unless
  \code{preprocess = list(incomplete = )} says what to do.
}
\value{A result, as from \code{\link{run}}. Its \code{spec} is the translation, as YAML.}
\seealso{\code{\link{coef.mtlsi_result}}, \code{\link{fitted.mtlsi_result}}, \code{\link{save_analysis}}}
\examples{
if (!inherits(try(program(), silent = TRUE), "try-error")) {
  result <- fit(cbind(Fertility, Infant.Mortality) ~ . - Examination, swiss,
                keep = ~ I(Catholic > 50), quiet = TRUE)
  print(result)
  cat(result$spec)
}
}
