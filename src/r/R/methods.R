# The generics of a fitted model. Unless told otherwise, each is about the spec's main method.

print.mtlsi_result <- function(x, ...) {
  writeLines(c(x[["findings"]], warning_lines(x[["warnings"]])))
  invisible(x)
}

# It is still the result, and prints more.
summary.mtlsi_result <- function(object, ...) {
  structure(object, class = union("summary.mtlsi_result", class(object)))
}

print.summary.mtlsi_result <- function(x, digits = 3, ...) {
  print.mtlsi_result(x)
  if (!is.null(x[["coefficients"]])) {
    columns <- c("response", "term", "estimate", "conf.low", "conf.high", "p.value", "adj.p.value", "kept")
    coefficients <- tidy_result(x)
    writeLines(c("", "Coefficients, for one unit and with ratios as logarithms:"))
    print(coefficients[intersect(columns, names(coefficients))], digits = digits, row.names = FALSE)
    writeLines(c("", "Tasks:"))
    print(task_summaries(x), digits = digits, row.names = FALSE)
  }
  writeLines(c("", "Spec:", trimws(x[["spec"]])))
  invisible(x)
}

check_is_analysis <- function(result) {
  if (is.null(result[["coefficients"]])) {
    refuse("a study or a calibration has no coefficients; see its table $summary")
  }
}

main_method <- function(result) {
  c(details(result)[["main_method"]], result[["coefficients"]]$method, result[["tuning"]]$method)[1]
}

coefficients_of <- function(result, method) {
  check_is_analysis(result)
  table <- result[["coefficients"]]
  methods <- unique(c(main_method(result), table$method, result[["tuning"]]$method))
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

nobs.mtlsi_result <- function(object, ...) {
  check_is_analysis(object)
  counted <- kept_by(object)$readings$analysis$fitted_subjects
  as.integer(if (is.null(counted)) sum(object[["rows"]][["part"]] == "train") else counted)
}
