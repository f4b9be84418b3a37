# A call in a document or a notebook, where whatever is printed stays on the page.

# Whether the page already shows a warning, by its text.
page <- list2env(list(shown = logical()))

in_document <- function() {
  marks <- c("knitr.in.progress", "rstudio.notebook.executing", "jupyter.in_kernel")
  any(vapply(marks, function(mark) isTRUE(getOption(mark)), logical(1)))
}

# Many documents hide the warnings of every chunk, and then the findings must bring them.
page_shows_warnings <- function() {
  chunk <- if (isNamespaceLoaded("knitr")) knitr::opts_current$get()
  hides <- function(option) !is.null(option) && !isTRUE(option)
  is_hidden <- vapply(chunk[c("warning", "include", "output")], hides, logical(1))
  is_suppressed <- "suppressWarnings" %in% vapply(sys.calls(), function_name, character(1))
  in_document() && !any(is_hidden) && !is_suppressed && getOption("warn") >= 0
}

record_warnings <- function(messages) {
  page$shown[messages] <- page_shows_warnings()
}

warning_lines <- function(messages) {
  is_shown <- in_document() & messages %in% names(which(page$shown))
  reminder <- if (any(is_shown)) paste("Warnings were shown with the call:", toString(names(messages)[is_shown]))
  c(sprintf("warning: %s", messages[!is_shown]), reminder)
}
