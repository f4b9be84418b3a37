# The generics of a fitted model. Unless told otherwise, each is about the spec's main method.

print.mtlsi_result <- function(x, ...) {
  writeLines(c(x[["findings"]], sprintf("warning: %s", x[["warnings"]])))
  invisible(x)
}

# The findings are the summary.
summary.mtlsi_result <- function(object, ...) {
  object
}

coefficients_of <- function(result, method) {
  table <- result[["coefficients"]]
  if (is.null(table)) {
    refuse("a study or a calibration has no coefficients; see its table $summary")
  }
  about <- details(result)
  methods <- unique(c(about[["main_method"]], table$method, result[["tuning"]]$method))
  method <- if (is.null(method)) methods[1] else method
  if (length(method) != 1 || !method %in% methods) {
    refuse("this run has no method '", toString(method), "'; its methods are ", toString(methods))
  }
  table <- table[table$method == method, ]
  rownames(table) <- NULL
  table
}

term_names <- function(table) {
  sprintf("%s[%s]", table$task, table$predictor)
}

# An interval at another level takes another run, since it is no multiple of a standard error.
checked_level <- function(result, level) {
  own <- details(result)[["settings"]][["level"]]
  if (!is.null(level) && !isTRUE(all.equal(level, own))) {
    refuse("the intervals are at level ", own, "; for ", level, " set inference.level in the spec, and run it again")
  }
  own
}

coef.mtlsi_result <- function(object, method = NULL, ...) {
  table <- coefficients_of(object, method)
  stats::setNames(table$estimate, term_names(table))
}

confint.mtlsi_result <- function(object, parm, level = NULL, method = NULL, ...) {
  table <- coefficients_of(object, method)
  tail <- (1 - checked_level(object, level)) / 2
  limits <- cbind(table$lower, table$upper)
  dimnames(limits) <- list(term_names(table), paste(signif(100 * c(tail, 1 - tail), 6), "%"))
  if (missing(parm)) {
    return(limits)
  }
  if (is.character(parm) && !all(parm %in% rownames(limits))) {
    refuse("only selected coefficients have intervals, and not ", toString(setdiff(parm, rownames(limits))))
  }
  limits[parm, , drop = FALSE]
}

tidy_result <- function(x, method = NULL, exponentiate = FALSE, ...) {
  table <- coefficients_of(x, method)
  checked_level(x, list(...)[["conf.level"]])
  if (exponentiate) {
    table <- as_ratios(x, table)
  }
  broom_names <- c(
    task = "response", predictor = "term", estimate = "estimate", p_value = "p.value",
    p_adjusted = "adj.p.value", lower = "conf.low", upper = "conf.high", discovery = "discovery",
    family = "family"
  )
  broom_names <- broom_names[names(broom_names) %in% names(table)]
  stats::setNames(table[names(broom_names)], broom_names)
}

# A Gaussian task beside the others keeps its own units.
as_ratios <- function(result, table) {
  if (all(result[["overall"]]$family == "gaussian")) {
    refuse("exponentiate gives ratios, and this run has no binomial or Poisson task, nor a survival or ordinal one")
  }
  is_log <- table$family != "gaussian"
  numbers <- c("estimate", "lower", "upper")
  table[numbers] <- lapply(table[numbers], function(values) replace(values, is_log, exp(values[is_log])))
  table
}

predict.mtlsi_result <- function(object, newdata, type = "response", times = NULL, ...) {
  if (!identical(type, "response") || ...length() > 0) {
    refuse("predict takes only newdata and times, and gives a measurement, a probability or a count, with no interval")
  }
  if (!is.null(times) && !(is.numeric(times) && all(is.finite(times)))) {
    refuse("times must be finite numbers, on the scale of the task's time, such as c(365, 1825)")
  }
  model <- kept_by(object)$files[[model_file]]
  if (is.null(model)) {
    refuse("a study or a calibration fits no model to predict with; use the result of mtlsi::run()")
  }
  if (missing(newdata)) {
    refuse("give the subjects to predict as newdata")
  }
  reply <- with_private_folder(function(folder) {
    write_inputs(object, folder, with_subjects = FALSE)
    writeBin(model, file.path(folder, model_file))
    newdata <- as_in_training(newdata, kept_by(object)$attachments)
    data <- encode(new_arguments(folder, format_of(object)), newdata, "data")
    exact_times <- structure(paste0("[", toString(sprintf("%.17g", as.double(times))), "]"), class = "json")
    request <- list(command = "predict", spec = file.path(folder, spec_file), data = data, times = exact_times)
    call_program(folder, request, quiet = FALSE)
  })
  raise_warnings(reply)
  read_tables(reply)[["predictions"]]
}
