# A data frame's columns as numbers, each with a description of what the numbers stand for.

frame_columns <- function(data) {
  columns <- Map(named_columns, names(data), data, USE.NAMES = FALSE)
  unlist(columns, recursive = FALSE)
}

# A matrix in a data frame, as scale() and I() leave one, is a column for each of its own.
named_columns <- function(name, values) {
  if (is.matrix(values) && ncol(values) != 1) {
    inner <- if (is.null(colnames(values))) seq_len(ncol(values)) else colnames(values)
    parts <- lapply(seq_along(inner), function(j) named_columns(paste(name, inner[j], sep = "."), values[, j]))
    return(unlist(parts, recursive = FALSE))
  }
  if (typeof(values) %in% c("list", "complex", "raw") && !inherits(values, "POSIXlt")) {
    refuse("the column '", name, "' is of type ", typeof(values), "; make it numbers, text or a factor, or drop it")
  }
  column <- plain_column(values)
  column$description <- c(list(name = name), variable_label(values), column$description)
  list(column)
}

variable_label <- function(values) {
  label <- attr(values, "label", exact = TRUE)
  if (is.character(label) && isTRUE(nzchar(label, keepNA = TRUE))) list(label = label)
}

plain_column <- function(values) {
  if (is_labelled(values)) {
    values <- from_labelled(values)
  }
  if (is.factor(values)) {
    level_names <- levels(values)
    level_names[is.na(level_names)] <- "<NA>"
    return(list(description = list(levels = I(level_names)), cells = as.integer(values) - 1))
  }
  if (inherits(values, "difftime") || is.numeric(values) && !inherits(values, "integer64")) {
    return(list(cells = unclass(values)))
  }
  text_column(as.character(values))
}

text_column <- function(values) {
  texts <- unique(values[!is.na(values)])
  list(description = list(texts = I(texts)), cells = match(values, texts) - 1)
}

is_labelled <- function(values) {
  !is.factor(values) && any(c("labels", "na_values", "na_range") %in% names(attributes(values)))
}

# haven's values, less the user-defined missing ones.
labelled_values <- function(values) {
  codes <- as.vector(unclass(values))
  codes[codes %in% attr(values, "na_values", exact = TRUE)] <- NA
  range <- attr(values, "na_range", exact = TRUE)
  if (!is.null(range)) {
    codes[which(codes >= range[1] & codes <= range[2])] <- NA
  }
  codes
}

# A factor, with the lowest code as its reference, where every value has a label. Otherwise the codes.
from_labelled <- function(values) {
  codes <- labelled_values(values)
  labels <- attr(values, "labels", exact = TRUE)
  present <- sort(unique(codes), method = "radix")
  level_names <- names(labels)[match(present, labels)]
  if (is.character(codes) && length(level_names) > 0) {
    level_names <- ifelse(is.na(level_names), present, level_names)
  }
  if (length(level_names) == 0 || anyNA(level_names)) {
    return(codes)
  }
  is_shared <- level_names %in% level_names[duplicated(level_names)]
  level_names[is_shared] <- paste0(level_names[is_shared], " (", present[is_shared], ")")
  factor(match(codes, present), levels = seq_along(present), labels = level_names)
}

# Labels on some values may mark the ends of a scale, or categories of which one was forgotten.
warn_of_partial_labels <- function(data) {
  is_partial <- vapply(data, function(values) {
    is_labelled(values) && is.numeric(from_labelled(values)) &&
      any(stats::na.omit(labelled_values(values)) %in% attr(values, "labels", exact = TRUE))
  }, logical(1))
  if (any(is_partial)) {
    text <- paste0(
      "Only some values have labels in ", toString(sQuote(names(data)[is_partial], FALSE), width = 200),
      ", so they were taken as numbers. Use haven::as_factor() on categories and haven::zap_labels() on numbers, ",
      "and list codes for a missing value under 'missing'."
    )
    warning(warningCondition(text, code = "partly-labelled", class = "mtlsi_warning"))
  }
}
