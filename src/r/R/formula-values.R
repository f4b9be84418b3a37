# R's code for a value on each row, in the language of a spec. Only what means the same in both is translated.

# From the loosest to the tightest, which is the same order in both.
operator_ranks <- c(
  "|" = 1, "&" = 2, "!" = 3, "==" = 4, "!=" = 4, "<" = 4, "<=" = 4, ">" = 4, ">=" = 4,
  "+" = 5, "-" = 5, "*" = 6, "/" = 6, "^" = 8
)
rank_of_sign <- 7
rank_of_value <- 9

functions_of_one <- c(
  log = "log", log2 = "log2", log10 = "log10", log1p = "log1p", exp = "exp", sqrt = "sqrt", abs = "abs", sign = "sign",
  round = "round", floor = "floor", ceiling = "ceil", tanh = "tanh", atanh = "atanh", is.na = "is_missing"
)
functions_of_several <- c(pmin = "min", pmax = "max", ifelse = "ifelse")

remedies <- c(
  poly = "write x + I(x^2), or ns(x, 3)", bs = "write ns(x, 4)", rcs = "write ns(x, 4)", s = "write ns(x, 4)",
  pspline = "write ns(x, 4)", interaction = "write a * b", mean = "write the number in its place",
  offset = "it can stand only as a whole term of the main formula",
  strata = "it can stand only as a whole term of the main formula"
)

# "" for what is no call of a function by its name.
function_name <- function(code) {
  called <- if (is.call(code)) code[[1]]
  is_qualified <- is.call(called) && identical(called[[1]], quote(`::`))
  if (is_qualified && as.character(called[[2]]) %in% c("base", "stats", "splines", "survival")) {
    called <- called[[3]]
  }
  if (is.symbol(called)) as.character(called) else ""
}

# Those of a + b + c. A loop, since a formula may have thousands.
operands <- function(code, operator) {
  found <- list()
  while (function_name(code) == operator && length(code) == 3) {
    found[[length(found) + 1]] <- code[[3]]
    code <- code[[2]]
  }
  c(code, rev(found))
}

# The arguments by their full names. `prototype` has those that a spec can express.
arguments_of <- function(code, prototype, scope, remedy) {
  matched <- tryCatch(match.call(prototype, code), error = function(unused) NULL)
  if (is.null(matched)) {
    cannot_translate(code, scope, "has an argument that a spec cannot express; ", remedy)
  }
  as.list(matched)[-1]
}

column_name <- function(code, scope) {
  if (!is.symbol(code)) {
    cannot_translate(code, scope, "is not the name of a column; make it a column of the data")
  }
  name <- as.character(code)
  if (!is.null(scope$frame) && !name %in% names(scope$frame)) {
    columns <- toString(names(scope$frame), width = 100)
    cannot_translate(code, scope, "is not a column of the data; add it to them, or use one of ", columns)
  }
  name
}

value_text <- function(code, scope) {
  name <- function_name(code)
  if (!is.call(code)) {
    leaf_text(code, scope)
  } else if (is_bracket(code)) {
    value_text(code[[2]], scope)
  } else if (name %in% names(operator_ranks)) {
    operation_text(code, scope)
  } else if (name == "%in%") {
    membership_text(code, scope)
  } else {
    call_text(code, scope)
  }
}

is_bracket <- function(code) {
  function_name(code) %in% c("(", "I") && length(code) == 2
}

leaf_text <- function(code, scope) {
  constant <- if (is.symbol(code)) constant_called(as.character(code), scope) else code
  if (!is.null(constant)) {
    return(constant_text(constant, code, scope))
  }
  name <- column_name(code, scope)
  is_keyword <- tolower(name) %in% c("and", "or", "not", "in", "true", "false")
  if (grepl("^[A-Za-z][A-Za-z0-9_.]*$", name, perl = TRUE) && !is_keyword) name else quoted(name, "`")
}

# A single value from the formula's environment, as in I(age > limit). The spec holds the value itself.
constant_called <- function(name, scope) {
  value <- if (!is.null(scope$frame) && !name %in% names(scope$frame)) get0(name, scope$environment)
  if (is.atomic(value) && length(value) == 1) value
}

constant_text <- function(value, code, scope) {
  if (is.object(value) || length(value) != 1 || is.na(value) || is.infinite(value)) {
    cannot_translate(code, scope, "is no plain number, text or truth value; compute the column in the data")
  }
  switch(mode(value),
    numeric = number_text(value),
    character = quoted(value, "\""),
    logical = tolower(value),
    cannot_translate(code, scope, "is no plain number, text or truth value; compute the column in the data")
  )
}

number_text <- function(value) {
  short <- sprintf("%.15g", as.double(value))
  text <- if (as.double(short) == value) short else sprintf("%.17g", value)
  if (value < 0) paste0("(", text, ")") else text
}

quoted <- function(text, mark) {
  paste0(mark, gsub(mark, strrep(mark, 2), text, fixed = TRUE), mark)
}

rank_of <- function(code) {
  name <- function_name(code)
  if (is_bracket(code)) {
    rank_of(code[[2]])
  } else if (name %in% c("+", "-") && length(code) == 2) {
    rank_of_sign
  } else if (name %in% names(operator_ranks)) {
    operator_ranks[[name]]
  } else {
    rank_of_value
  }
}

operand_text <- function(code, least_rank, scope) {
  text <- value_text(code, scope)
  if (rank_of(code) < least_rank) paste0("(", text, ")") else text
}

operation_text <- function(code, scope) {
  name <- function_name(code)
  rank <- rank_of(code)
  right <- operand_text(code[[length(code)]], rank + 1, scope)
  if (length(code) == 2) {
    return(paste0(name, right))
  }
  # In a spec, a < b == c would be two comparisons.
  joins_from_left <- name %in% c("|", "&", "+", "-", "*", "/")
  left <- operand_text(code[[2]], if (joins_from_left) rank else rank + 1, scope)
  paste(left, name, right, sep = if (name == "^") "" else " ")
}

# In R a missing value is in no list, where a spec would leave it undecided.
membership_text <- function(code, scope) {
  is_of_columns <- any(all.vars(code[[3]]) %in% names(scope$frame))
  choices <- if (!is_of_columns) eval(code[[3]], scope$environment)
  if (length(choices) == 0 || !is.atomic(choices) || is.object(choices)) {
    cannot_translate(code, scope, "needs plain values on its right, such as c(1, 2); compute the column in the data")
  }
  listed <- vapply(choices, constant_text, character(1), code = code[[3]], scope = scope)
  sprintf("coalesce(%s in [%s], false)", operand_text(code[[2]], operator_ranks[["+"]], scope), toString(listed))
}

call_text <- function(code, scope) {
  name <- function_name(code)
  arguments <- as.list(code)[-1]
  known <- c(functions_of_several, if (length(arguments) == 1) functions_of_one)
  if (!name %in% names(known) || !is.null(names(arguments))) {
    remedy <- if (name %in% names(remedies)) remedies[[name]] else "compute it as a column of the data"
    cannot_translate(code, scope, "has no equal in a spec; ", remedy)
  }
  sprintf("%s(%s)", known[[name]], toString(vapply(arguments, value_text, character(1), scope = scope)))
}
