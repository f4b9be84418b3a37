# A formula and its companions as a spec of version 3.

fit <- function(formula, data, ..., keep = NULL, covariates = NULL, cluster = NULL, weights = NULL, subset = NULL,
                family = NULL, id = NULL, out = NULL, jobs = NULL, cache = NULL, quiet = FALSE) {
  if (!inherits(formula, "formula") || length(formula) != 3) {
    refuse("fit takes a formula with the outcomes on its left, and then the data: fit(cbind(y, z) ~ ., data)")
  }
  if (missing(data) || is.null(data)) {
    refuse("give the data too, as in fit(cbind(y, z) ~ ., data); variables are not looked up elsewhere")
  }
  if ("na.action" %in% names(match.call())) {
    refuse("there is no na.action; to leave out incomplete rows, give preprocess = list(incomplete = \"drop-rows\")")
  }
  scope <- new_scope("formula", data, environment(formula))
  model <- read_model(formula[[3]], scope)
  weighting <- read_weights(substitute(weights), weights, new_scope("weights", data, parent.frame()))
  if (is.numeric(weighting)) {
    name <- utils::tail(make.unique(c(tolower(names(data)), "weights"), sep = "_"), 1)
    data[[name]] <- weighting
    weighting <- name
  }
  spec <- list(
    version = 3,
    data = list(id = id_columns(id, data)),
    tasks = read_tasks(formula[[2]], model$companions, family, scope),
    predictors = model$predictors,
    keep = read_terms(keep, "keep", data),
    covariates = read_terms(covariates, "covariates", data),
    where = read_subset(substitute(subset), subset, new_scope("subset", data, parent.frame())),
    weights = weighting,
    noise = list(cluster = read_cluster(cluster, model$cluster, data))
  )
  run(with_keys(without_empty(spec), list(...)), data, out, jobs, cache, quiet)
}

# Where a piece of R code stands, and what its names may mean. Other data than a frame are left to the program.
new_scope <- function(argument, data, environment) {
  list(argument = argument, frame = if (is.data.frame(data)) data, environment = environment)
}

cannot_translate <- function(code, scope, ...) {
  refuse(scope$argument, ": '", toString(deparse1(code), width = 80), "' ", ...)
}

right_side <- function(formula, argument) {
  if (!inherits(formula, "formula") || length(formula) != 2) {
    refuse(argument, " takes a formula with nothing on its left, such as ~ site, or text as in a spec")
  }
  formula[[2]]
}

read_terms <- function(given, argument, data) {
  if (is.null(given) || is.character(given)) {
    return(given)
  }
  code <- right_side(given, argument)
  terms_text(code, new_scope(argument, data, environment(given)))
}

id_columns <- function(id, data) {
  if (is.null(id) || is.character(id)) {
    return(id)
  }
  code <- right_side(id, "id")
  vapply(operands(code, "+"), column_name, character(1), scope = new_scope("id", data, emptyenv()))
}

read_cluster <- function(given, in_formula, data) {
  codes <- c(in_formula, if (!is.null(given) && !is.character(given)) right_side(given, "cluster"))
  if (length(codes) + is.character(given) > 1) {
    refuse("the cluster is given twice; give it once, as in cluster = ~ family")
  }
  if (length(codes) == 0) {
    return(given)
  }
  scope <- new_scope("cluster", data, emptyenv())
  if (function_name(codes[[1]]) == "+") {
    cannot_translate(codes[[1]], scope, "clusters in two ways; name one column, or school:class for nested groups")
  }
  paste(vapply(operands(codes[[1]], ":"), column_name, character(1), scope = scope), collapse = ":")
}

# As in lm(), the argument may be code about the columns. Otherwise it is evaluated, and only then.
read_row_values <- function(code, value, scope) {
  is_indexed <- any(c("$", "[", "[[", "~") %in% all.names(code))
  columns <- if (is.null(scope$frame)) all.vars(code) else intersect(all.vars(code), names(scope$frame))
  if (!is_indexed && length(columns) > 0) {
    return(value_text(code, scope))
  }
  if (is.symbol(code) && !exists(as.character(code), scope$environment)) {
    column_name(code, scope)
  }
  if (inherits(value, "formula")) {
    scope$environment <- environment(value)
    return(value_text(right_side(value, scope$argument), scope))
  }
  value
}

read_weights <- function(code, value, scope) {
  weights <- read_row_values(code, value, scope)
  is_one_for_each_row <- is.numeric(weights) && identical(length(weights), nrow(scope$frame))
  if (!is.null(weights) && !is_text(weights) && !is_one_for_each_row) {
    cannot_translate(code, scope, "is neither a column of the data nor a number for each row of a data frame")
  }
  weights
}

read_subset <- function(code, value, scope) {
  condition <- read_row_values(code, value, scope)
  if (!is.null(condition) && !is_text(condition)) {
    cannot_translate(code, scope, "is no condition on the columns, such as age < 18; take those rows of the data first")
  }
  condition
}

is_text <- function(value) {
  is.character(value) && length(value) == 1
}

without_empty <- function(keys) {
  Filter(function(value) length(unlist(value)) > 0, keys)
}

# The keys of `...` go beside those of the formula, and never over them.
with_keys <- function(spec, more, path = character()) {
  if (length(setdiff(names(more), "")) < length(more)) {
    refuse("every argument after the data needs a name of its own, such as keep = ~ treated or seed = 1")
  }
  for (key in names(more)) {
    is_section <- !is.null(names(spec[[key]])) && is.list(more[[key]])
    if (is_section) {
      spec[[key]] <- with_keys(spec[[key]], more[[key]], c(path, key))
    } else if (key %in% c(names(spec), "predictors")) {
      refuse(key_path(c(path, key)), ": fit() writes this key from its own arguments; to set it yourself, use run()")
    } else {
      spec[key] <- more[key]
    }
  }
  spec
}
