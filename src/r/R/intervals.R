# The intervals that a plot draws, named and scaled as the findings have them.

plotted_coefficients <- function(result, method, tasks) {
  table <- coefficients_of(result, method)
  labels <- reading_of(result, "predictors", table$predictor)$label
  # One column of a spline means nothing alone, and has no label.
  table <- if (is.null(labels)) table else table[!is.na(labels), ]
  tasks <- if (is.null(tasks)) unique(table$task) else tasks
  if (length(tasks) == 0 || !all(tasks %in% table$task)) {
    refuse("nothing was selected, so there is no interval to plot: ", toString(setdiff(tasks, table$task)))
  }
  table <- table[table$task %in% tasks, ]
  table[order(match(table$task, tasks)), ]
}

# A ratio stays its logarithm, which is where it lies on a logarithmic axis.
as_in_findings <- function(result, table) {
  predictors <- reading_of(result, "predictors", table$predictor)
  tasks <- reading_of(result, "tasks", table$task)
  if (is.null(predictors)) {
    predictors <- list(label = table$predictor, sd = NA)
    is_log <- if (is.null(table$family)) FALSE else table$family != "gaussian"
    tasks <- list(label = table$task, measure = ifelse(is_log, "ratio", "difference"), is_ratio = is_log)
  }
  is_per_sd <- !is.na(predictors$sd)
  step <- ifelse(is_per_sd, predictors$sd, 1)
  data.frame(
    task = table$task, task_label = tasks$label, measure = sub("^(.)", "\\U\\1", tasks$measure, perl = TRUE),
    is_ratio = tasks$is_ratio, label = paste0(predictors$label, ifelse(is_per_sd, ", per SD", "")),
    estimate = step * table$estimate, lower = step * table$lower, upper = step * table$upper,
    is_finding = is_finding(table)
  )
}

# Their places, named by what is written there.
axis_ticks <- function(limits, is_ratio) {
  values <- if (is_ratio) grDevices::axisTicks(limits / log(10), log = TRUE, nint = 4) else pretty(limits, n = 4)
  stats::setNames(if (is_ratio) log(values) else values, sprintf("%g", values))
}

# As in the report. The tables of a version 1 spec may have no discoveries.
is_finding <- function(table) {
  if (is.null(table$discovery)) table$significant else ifelse(table$kept, table$significant, table$discovery)
}
