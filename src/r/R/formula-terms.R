# The right side of a formula as the terms of a spec. stats::terms() would spell out the dot, which only the program can
# do, since it knows the roles that other keys give to columns.

# The pattern that a spec has for the dot. It too passes over the columns that have another role.
dot <- "*"

# Those of the main formula, with the terms that are no predictors set apart.
read_model <- function(code, scope) {
  terms <- expand(code, c(scope, list(takes_companions = TRUE)))
  called <- function(name) Filter(function(one) function_name(one) == name, terms$companions)
  inside <- function(name) unlist(lapply(called(name), unnamed_arguments, scope = scope))
  offset <- Reduce(function(left, right) call("+", left, right), inside("offset"))
  companions <- list(
    offset = if (!is.null(offset)) value_text(offset, scope),
    strata = vapply(inside("strata"), column_name, character(1), scope = scope)
  )
  text <- as_spec_terms(terms, code, scope)
  list(predictors = if (text != dot) text, companions = without_empty(companions), cluster = inside("cluster"))
}

terms_text <- function(code, scope) {
  as_spec_terms(expand(code, scope), code, scope)
}

unnamed_arguments <- function(code, scope) {
  is_one_or_strata <- length(code) == 2 || (length(code) > 2 && function_name(code) == "strata")
  if (!is.null(names(code)) || !is_one_or_strata) {
    cannot_translate(code, scope, "has arguments that a spec cannot express; give it the column alone")
  }
  as.list(code)[-1]
}

as_spec_terms <- function(terms, code, scope) {
  if (length(terms$added) == 0) {
    cannot_translate(code, scope, "leaves no term; name at least one column")
  }
  for (lower in terms$removed) {
    holding <- Filter(function(term) length(term) > length(lower) && all(lower %in% term), terms$added)
    if (length(holding) > 0) {
      refuse(
        scope$argument, ": '", joined(lower), "' cannot be removed, since the interaction '", joined(holding[[1]]),
        "' needs its lower terms; for a product alone write I(a * b)"
      )
    }
  }
  added <- paste(vapply(terms$added, joined, character(1)), collapse = " + ")
  removed <- if (has_dot(terms)) vapply(terms$removed, joined, character(1))
  paste(c(added, removed), collapse = " - ")
}

joined <- function(parts) {
  paste(parts, collapse = ":")
}

has_dot <- function(terms) {
  dot %in% unlist(terms$added)
}

# Each term is the vector of its parts, under a name that their order does not change.
new_terms <- function(added = list(), companions = list()) {
  names(added) <- vapply(added, function(parts) joined(sort(parts, method = "radix")), character(1))
  list(added = added[!duplicated(names(added))], removed = list(), companions = companions)
}

expand <- function(code, scope) {
  name <- function_name(code)
  if (name %in% c("offset", "strata", "cluster") && isTRUE(scope$takes_companions)) {
    return(new_terms(companions = list(code)))
  }
  if (!is.language(code)) {
    return(intercept(code, scope))
  }
  switch(name,
    "(" = expand(code[[2]], scope),
    "+" = ,
    "-" = expand_sum(code, scope),
    ":" = products(factor_terms(code[[2]], scope), factor_terms(code[[3]], scope)),
    "*" = crossed(factor_terms(code[[2]], scope), factor_terms(code[[3]], scope)),
    "^" = expand_power(code, scope),
    "/" = ,
    "%in%" = cannot_translate(code, scope, "nests one term in another; write a * b, or I(a / b) for a ratio"),
    "|" = ,
    "||" = cannot_translate(code, scope, "needs a mixed model, and there is none; use cluster = ~ group instead"),
    new_terms(list(variable_text(code, scope)))
  )
}

intercept <- function(code, scope) {
  if (!is.numeric(code) || !isTRUE(code == 1)) {
    cannot_translate(code, scope, "is no term. Every model has an intercept; a column's odd name goes in backticks")
  }
  new_terms()
}

# A loop, since a formula may have thousands of terms.
expand_sum <- function(code, scope) {
  steps <- list()
  while (function_name(code) %in% c("+", "-")) {
    steps[[length(steps) + 1]] <- list(sign = function_name(code), code = code[[length(code)]])
    code <- if (length(code) == 3) code[[2]] else 1
  }
  terms <- expand(code, scope)
  for (step in rev(steps)) {
    terms <- if (step$sign == "+") plus(terms, step$code, scope) else minus(terms, step$code, scope)
  }
  terms
}

plus <- function(terms, code, scope) {
  more <- expand(code, scope)
  if (has_dot(terms) && has_dot(more) && length(more$removed) > 0) {
    cannot_translate(code, scope, "removes terms from a second dot; remove them at the end of the formula")
  }
  # What brackets remove, they remove only from their own terms.
  newly_removed <- if (!has_dot(terms)) except(more$removed, terms$added)
  list(
    added = c(terms$added, except(more$added, terms$added)),
    removed = c(if (!dot %in% names(more$added)) except(terms$removed, more$added), newly_removed),
    companions = unique(c(terms$companions, more$companions))
  )
}

minus <- function(terms, code, scope) {
  if (!is.language(code)) {
    cannot_translate(call("-", code), scope, "would drop the intercept, which every model has; leave it out")
  }
  fewer <- factor_terms(code, scope)
  if (has_dot(fewer)) {
    cannot_translate(code, scope, "removes a dot; name the columns to remove")
  }
  if (!has_dot(terms) && length(except(fewer$added, terms$added)) > 0) {
    cannot_translate(code, scope, "is removed, but is not among the terms before it; leave it out")
  }
  terms$added <- except(terms$added, fewer$added)
  terms$removed <- c(terms$removed, except(fewer$added, terms$removed))
  terms
}

except <- function(terms, others) {
  terms[!names(terms) %in% names(others)]
}

# Those of one side of a product, or of what is removed.
factor_terms <- function(code, scope) {
  scope$takes_companions <- FALSE
  terms <- expand(code, scope)
  if (length(terms$added) == 0) {
    cannot_translate(code, scope, "has no term; for arithmetic write I(2 * x)")
  }
  if (has_dot(terms) && length(terms$removed) > 0) {
    cannot_translate(code, scope, "removes terms inside a product; name the columns, or drop them from the data")
  }
  terms
}

products <- function(left, right) {
  product <- function(a, b) c(a, b[!b %in% a | b == dot])
  new_terms(unlist(lapply(left$added, function(a) lapply(right$added, product, a = a)), recursive = FALSE))
}

crossed <- function(left, right) {
  new_terms(c(left$added, right$added, products(left, right)$added))
}

expand_power <- function(code, scope) {
  base <- factor_terms(code[[2]], scope)
  if (length(base$added) == 1 && !has_dot(base)) {
    cannot_translate(code, scope, "is no power in a formula, where ^ crosses terms; write I(", deparse1(code), ")")
  }
  if (!is.numeric(code[[3]]) || !code[[3]] %in% 1:3) {
    cannot_translate(code, scope, "crosses too many terms, since an interaction has at most 3 parts; write ^2 or ^3")
  }
  Reduce(crossed, rep(list(base), code[[3]]))
}

variable_text <- function(code, scope) {
  if (identical(code, quote(.))) {
    return(dot)
  }
  if (is.symbol(code)) {
    check_single_column(code, scope, "write a dot for all columns, or make each a column of the data")
  }
  switch(function_name(code),
    factor = ,
    as.factor = sprintf("factor(%s)", value_text(factor_argument(code, scope), scope)),
    relevel = relevelled_text(code, scope),
    ns = spline_text(code, scope),
    operand_text(code, rank_of_value, scope)
  )
}

check_single_column <- function(code, scope, remedy) {
  values <- .subset2(as.list(scope$frame), column_name(code, scope))
  if (NCOL(values) > 1 && !inherits(values, "Surv")) {
    cannot_translate(code, scope, "is a matrix; ", remedy)
  }
}

factor_argument <- function(code, scope) {
  remedy <- "write factor(x) or relevel(factor(x), \"a\"), or make the factor a column of the data"
  arguments_of(code, function(x) NULL, scope, remedy)$x
}

relevelled_text <- function(code, scope) {
  arguments <- arguments_of(code, function(x, ref) NULL, scope, "write relevel(x, \"a\")")
  is_made_here <- function_name(arguments$x) %in% c("factor", "as.factor")
  values <- if (is_made_here) factor_argument(arguments$x, scope) else arguments$x
  reference <- eval(arguments$ref, scope$environment)
  # To relevel(), a number is a level's position.
  if (!is_text(reference)) {
    cannot_translate(code, scope, "needs the name of its reference level, in quotes")
  }
  sprintf("factor(%s, %s)", value_text(values, scope), quoted(reference, "\""))
}

spline_text <- function(code, scope) {
  remedy <- "write ns(x, 4), whose knots lie at quantiles"
  arguments <- arguments_of(code, function(x, df) NULL, scope, remedy)
  columns <- eval(arguments$df, scope$environment)
  if (!is.numeric(columns) || length(columns) != 1) {
    cannot_translate(code, scope, "needs its degrees of freedom; ", remedy)
  }
  sprintf("spline(%s, %s)", operand_text(arguments$x, rank_of_value, scope), number_text(columns))
}
