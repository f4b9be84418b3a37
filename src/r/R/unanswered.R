# Generics that have no honest answer after selection. Most of R's defaults would give NULL in silence.

vcov.mtlsi_result <- function(object, ...) {
  refuse(
    "there is no covariance matrix: after selection the estimates are not normal, so tests and intervals made of one ",
    "would be wrong; use confint(), or for a sum or a difference of coefficients set inference.contrasts"
  )
}

logLik.mtlsi_result <- function(object, ...) {
  refuse(
    "there is no likelihood, deviance, AIC or BIC: they would ignore that the data chose the model; ",
    "compare models by the held-out scores of glance(result, by_task = TRUE)"
  )
}

deviance.mtlsi_result <- logLik.mtlsi_result

anova.mtlsi_result <- function(object, ...) {
  refuse(
    "models that the data chose cannot be compared by anova(); ",
    "$terms tests each factor, spline and interaction, and $overall each task"
  )
}

df.residual.mtlsi_result <- function(object, ...) {
  refuse("there is no one number of degrees of freedom; $coefficients has those of each standard error, as df")
}

sigma.mtlsi_result <- function(object, ...) {
  refuse("each task has its own noise, which the report gives; for how well it is predicted, see glance()")
}

weights.mtlsi_result <- function(object, ...) {
  refuse("a result keeps no weights apart from its data; its $spec names their column, if it has any")
}
