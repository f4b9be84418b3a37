# The generics of broom, under its names for the columns. Table makers such as modelsummary build on these.

coefficient_names <- c(
  task = "response", predictor = "term", estimate = "estimate", p_value = "p.value", p_adjusted = "adj.p.value",
  lower = "conf.low", upper = "conf.high", discovery = "discovery", family = "family", ols_std_error = "std.error",
  ols_estimate = "plain.estimate", kept = "kept", reference = "reference", at = "at"
)
score_names <- c(
  test_r = "held.out.r", r2 = "held.out.r.squared", auc = "held.out.auc", concordance = "held.out.concordance"
)

tidy_result <- function(x, method = NULL, exponentiate = FALSE, ...) {
  table <- coefficients_of(x, method)
  checked_level(x, list(...)[["conf.level"]])
  if (exponentiate) {
    table <- as_ratios(x, table)
  }
  table$reference <- reading_of(x, "predictors", table$predictor)$reference
  table$at <- reading_of(x, "predictors", table$predictor)$at
  renamed(table, coefficient_names)
}

# The tables of earlier versions lack some columns.
renamed <- function(table, new_names) {
  new_names <- new_names[names(new_names) %in% names(table)]
  stats::setNames(table[names(new_names)], new_names)
}

# A Gaussian task beside the others keeps its own units.
as_ratios <- function(result, table) {
  if (all(result[["overall"]]$family == "gaussian")) {
    refuse("exponentiate gives ratios, and this run has no binomial or Poisson task, nor a survival or ordinal one")
  }
  is_log <- table$family != "gaussian"
  numbers <- c("estimate", "lower", "upper", "ols_estimate")
  table[numbers] <- lapply(table[numbers], function(values) replace(values, is_log, exp(values[is_log])))
  table
}

glance_result <- function(x, by_task = FALSE, ...) {
  tasks <- task_summaries(x)
  if (by_task) {
    return(tasks)
  }
  whole <- data.frame(
    nobs = stats::nobs(x), tasks = nrow(tasks), predictors = length(details(x)[["predictors"]]),
    selected = sum(tasks$selected), discoveries = sum(tasks$discoveries), method = main_method(x)
  )
  if (nrow(tasks) == 1) cbind(whole, tasks[setdiff(names(tasks), c("response", names(whole)))]) else whole
}

task_summaries <- function(result) {
  table <- coefficients_of(result, NULL)
  tasks <- task_table(result)
  is_selected <- if (is.null(table$kept)) rep(TRUE, nrow(table)) else !table$kept
  count <- function(is_counted) as.vector(table(factor(table$task[is_counted], tasks$task)))
  summaries <- data.frame(
    response = tasks$task, family = tasks$family, nobs = tasks$rows,
    selected = count(is_selected), discoveries = count(is_selected & is_finding(table))
  )
  overall <- result[["overall"]]
  summaries$overall.adj.p.value <- overall[["p_adjusted"]][match(tasks$task, overall$task)]

  # A task's first row is for the model that predicts.
  scores <- result[["performance"]][result[["performance"]]$method == main_method(result), ]
  scores <- renamed(scores[match(tasks$task, scores$task), ], score_names)
  list2DF(c(summaries, Filter(function(values) !all(is.na(values)), scores)))
}

augment_result <- function(x, newdata = NULL, ...) {
  refuse_arguments("augment", ...)
  if (is.null(newdata)) {
    values <- fitted_values(x)
  } else {
    reply <- predict_new(x, newdata)
    values <- list(
      data = if (is_frame(newdata)) newdata,
      observed = by_task(x, reply, "observed", newdata), fitted = by_task(x, reply, "predicted", newdata)
    )
  }
  has_rows <- !is.null(values$data) && nrow(values$data) == nrow(values$fitted)
  table <- if (has_rows) values$data else data.frame(id = rownames(values$fitted))
  table <- if (is.matrix(table)) as.data.frame(table) else table
  tasks <- colnames(values$fitted)
  for (task in tasks) {
    suffix <- if (length(tasks) > 1) paste0("_", task)
    table[[paste0(".fitted", suffix)]] <- unname(values$fitted[, task])
    if (task %in% tasks_with_residuals(x) && !all(is.na(values$observed[, task]))) {
      table[[paste0(".resid", suffix)]] <- unname(values$observed[, task] - values$fitted[, task])
    }
  }
  table
}
