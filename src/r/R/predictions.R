# What the stored model says of new subjects, and of those that it was fitted on.

predict.mtlsi_result <- function(object, newdata, type = "response", times = NULL, wide = FALSE, ...) {
  if (!identical(type, "response") || ...length() > 0) {
    refuse(
      "predict takes only newdata, times and wide, and gives a measurement, a probability or a count, with no interval"
    )
  }
  if (!is.null(times) && !(is.numeric(times) && all(is.finite(times)))) {
    refuse("times must be finite numbers, on the scale of the task's time, such as c(365, 1825)")
  }
  if (wide && !is.null(times)) {
    refuse("wide has one column for each task, and so no risks; leave out either wide or times")
  }
  if (missing(newdata)) {
    refuse("give the subjects to predict as newdata; fitted() has those of the run")
  }
  reply <- predict_new(object, newdata, times)
  if (wide) by_task(object, reply, "predicted", newdata) else read_tables(reply)[["predictions"]]
}

fitted.mtlsi_result <- function(object, ...) {
  refuse_arguments("fitted", ...)
  drop_single_task(fitted_values(object)$fitted)
}

residuals.mtlsi_result <- function(object, type = "response", tasks = NULL, ...) {
  refuse_arguments("residuals", ...)
  if (!identical(type, "response")) {
    refuse("residuals of type '", toString(type), "' are not kept; those of type \"response\" are observed less fitted")
  }
  all_tasks <- task_table(object)$task
  tasks <- if (is.null(tasks)) all_tasks else tasks
  if (!all(tasks %in% all_tasks)) {
    refuse("this run has no task ", toString(setdiff(tasks, all_tasks)), "; its tasks are ", toString(all_tasks))
  }
  ranked <- setdiff(tasks, tasks_with_residuals(object))
  if (length(ranked) > 0) {
    refuse(
      toString(ranked), ": a survival or ordinal task has no residuals, since what it predicts is not on the scale of ",
      "its response; name other tasks, or see glance() for its concordance"
    )
  }
  values <- fitted_values(object)
  drop_single_task((values$observed - values$fitted)[, tasks, drop = FALSE])
}

refuse_arguments <- function(generic, ...) {
  if (...length() > 0) {
    refuse(generic, " has no argument ", toString(names(list(...))), "; for other subjects use predict()")
  }
}

tasks_with_residuals <- function(result) {
  tasks <- task_table(result)
  tasks$task[!tasks$family %in% c("survival", "ordinal")]
}

drop_single_task <- function(values) {
  if (ncol(values) == 1) values[, 1] else values
}

predict_new <- function(result, newdata, times = NULL) {
  reply <- with_model(result, with_subjects = FALSE, function(folder, request) {
    newdata <- as_in_training(newdata, kept_by(result)$attachments)
    data <- encode(new_arguments(folder, format_of(result)), newdata, "data")
    exact_times <- structure(paste0("[", toString(sprintf("%.17g", as.double(times))), "]"), class = "json")
    call_program(folder, c(request, list(command = "predict", data = data, times = exact_times)), quiet = FALSE)
  })
  raise_warnings(reply)
  reply
}

# A row that a task did not fit for want of a response has no fitted value. The run has warned of these rows already.
fitted_values <- function(result) {
  reply <- with_model(result, with_subjects = TRUE, function(folder, request) {
    call_program(folder, c(request, list(command = "fitted", stamp = kept_by(result)$stamp)), quiet = TRUE)
  })
  data <- if (!is.null(reply[["places"]])) own_frame(result)
  observed <- by_task(result, reply, "observed", data)
  fitted <- replace(by_task(result, reply, "predicted", data), is.na(observed), NA)
  list(data = data, observed = observed, fitted = fitted)
}

own_frame <- function(result) {
  Find(function(one) one$holds_subjects && is_frame(one$data), kept_by(result)$attachments)$data
}

with_model <- function(result, with_subjects, action) {
  model <- kept_by(result)$files[[model_file]]
  if (is.null(model)) {
    refuse("a study or a calibration fits no model to predict with; use the result of mtlsi::run()")
  }
  with_private_folder(function(folder) {
    write_inputs(result, folder, with_subjects)
    writeBin(model, file.path(folder, model_file))
    action(folder, list(spec = file.path(folder, spec_file)))
  })
}

# A column for each task. The rows are those of a single source, in its order, or else the ids that sources share.
by_task <- function(result, reply, column, data) {
  long <- read_tables(reply)[["predictions"]]
  tasks <- task_table(result)$task
  if (is.null(reply[["places"]])) {
    row_names <- unique(long$id)
    rows <- match(long$id, row_names)
  } else {
    rows <- unlist(reply[["places"]]) + 1
    has_row_names <- is_frame(data) && length(rownames(data)) == reply[["row_count"]]
    row_names <- if (has_row_names) rownames(data) else replace(rep(NA, reply[["row_count"]]), rows, long$id)
  }
  values <- matrix(NA_real_, length(row_names), length(tasks), dimnames = list(row_names, tasks))
  values[cbind(rows, match(long$task, tasks))] <- long[[column]]
  values
}
