# The left side of a formula as the tasks of a spec.

usual_links <- c(gaussian = "identity", binomial = "logit", poisson = "log")

read_tasks <- function(code, companions, family, scope) {
  responses <- if (function_name(code) == "cbind") as.list(code)[-1] else list(code)
  tasks <- lapply(responses, read_response, scope = scope)
  for (k in which(nzchar(names(responses)))) {
    tasks[[k]] <- c(list(name = names(responses)[k]), tasks[[k]])
  }
  families <- task_families(family, vapply(tasks, `[[`, character(1), 1))
  complete <- function(task, family) {
    keys <- without_empty(c(task, list(family = family), companions))
    if (length(keys) == 1) keys$response else keys
  }
  unname(Map(complete, tasks, families))
}

read_response <- function(code, scope) {
  if (function_name(code) == "Surv") {
    return(read_survival(code, scope))
  }
  # In R this is one outcome, their sum, which is seldom meant.
  if (function_name(code) == "+") {
    cannot_translate(code, scope, "is a sum; write cbind(y, z) for two outcomes, or I(y + z) for their sum")
  }
  list(response = response_text(code, scope))
}

response_text <- function(code, scope) {
  if (!is.symbol(code)) {
    return(value_text(code, scope))
  }
  check_single_column(code, scope, "make each outcome a column of the data, and write cbind(y, z)")
  as.character(code)
}

read_survival <- function(code, scope) {
  remedy <- "write Surv(time, status) or Surv(start, stop, status), since only right censoring can be fitted"
  arguments <- arguments_of(code, function(time, time2, event) NULL, scope, remedy)
  if (length(arguments) < 2 || is.null(arguments[["time"]])) {
    cannot_translate(code, scope, "needs a time and a status; ", remedy)
  }
  from_last <- rev(lapply(arguments, response_text, scope = scope))
  stats::setNames(from_last, c("response", "time", "entry")[seq_along(from_last)])
}

# One for all tasks, or some by their tasks' names.
task_families <- function(family, tasks) {
  is_by_task <- !inherits(family, "family") && !is.null(names(family))
  if (!is_by_task) {
    return(rep(list(family_name(family)), length(tasks)))
  }
  if (!all(names(family) %in% tasks) || anyDuplicated(names(family))) {
    refuse("family: name each task at most once; the tasks are ", toString(tasks), ", not ", toString(names(family)))
  }
  lapply(as.list(family)[tasks], family_name)
}

family_name <- function(family) {
  family <- if (is.function(family)) family() else family
  if (is.null(family) || is_text(family)) {
    return(family)
  }
  if (!inherits(family, "family")) {
    refuse("family takes one family for all tasks, or a list by task, such as list(falls = poisson)")
  }
  if (!identical(unname(usual_links[family$family]), family$link)) {
    refuse(
      "family: ", family$family, " with the link ", family$link, " cannot be fitted; use gaussian, binomial or ",
      "poisson with its usual link, whose robust errors allow for overdispersion"
    )
  }
  family$family
}
