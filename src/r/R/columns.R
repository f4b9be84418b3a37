# A data frame's columns as numbers, each with a description of what the numbers stand for.

frame_columns <- function(data, newest_format) {
  columns_of <- function(name, values) {
    is_survival <- newest_format > 1 && inherits(values, "Surv") && is.character(attr(values, "type"))
    if (is_survival) survival_columns(name, values) else named_columns(name, values, newest_format)
  }
  unlist(Map(columns_of, names(data), data, USE.NAMES = FALSE), recursive = FALSE)
}

# A matrix in a data frame, as scale() and I() leave one, is a column for each of its own.
named_columns <- function(name, values, newest_format) {
  if (is.matrix(values) && ncol(values) != 1 && (newest_format == 1 || is.na(own_class(values)))) {
    inner <- if (is.null(colnames(values))) seq_len(ncol(values)) else colnames(values)
    part <- function(j) named_columns(paste(name, inner[j], sep = "."), values[, j], newest_format)
    return(unlist(lapply(seq_along(inner), part), recursive = FALSE))
  }
  column <- if (is.data.frame(values) || prod(dim(values)[-1]) > 1) {
    refused_column(paste("is a table of class", class(values)[1]))
  } else if (newest_format == 1) {
    first_format_column(values)
  } else {
    plain_column(values)
  }
  column$description <- c(list(name = name), variable_label(values), column$description)
  list(column)
}

# A Surv is a column for each of its parts, and one under its own name that a task can take as its response.
survival_columns <- function(name, values) {
  parts <- switch(attr(values, "type"), right = c(status = 2, time = 1), counting = c(status = 3, time = 2, entry = 1))
  if (is.null(parts)) {
    refusal <- paste0("is a Surv of type '", attr(values, "type"), "', and only right censoring can be fitted")
    return(list(list(description = list(name = name, refusal = refusal))))
  }
  part_names <- paste0(name, "$", names(parts))
  refusal <- "is a Surv, which can only be the whole response of a task; leave it out here"
  whole <- c(list(name = name), variable_label(values), list(refusal = refusal, survival = I(part_names)))
  part <- function(part_name, j) list(description = list(name = part_name), cells = unclass(values)[, j])
  c(list(list(description = whole)), Map(part, part_names, parts, USE.NAMES = FALSE))
}

# A result that ran on a frame of version 1 must save and predict with the same cells.
first_format_column <- function(values) {
  if (is.na(own_class(values)) || is.factor(values) || own_class(values) == "integer64") {
    column <- plain_column(values)
    column$description[c("ordered", "codes")] <- NULL
    column
  } else if (inherits(values, "difftime") || is.numeric(values)) {
    list(cells = unclass(values))
  } else {
    text_column(as.character(values))
  }
}

variable_label <- function(values) {
  label <- attr(values, "label", exact = TRUE)
  if (is.character(label) && isTRUE(nzchar(label, keepNA = TRUE))) list(label = label)
}
