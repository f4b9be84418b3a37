# What a run gives. It is all in memory, so it outlasts the session in saveRDS().

spec_file <- "spec.yaml"
model_file <- "model.json"

new_result <- function(reply, attachments) {
  file_names <- unlist(reply[["files"]])
  paths <- file.path(reply[["folder"]], file_names)
  files <- stats::setNames(lapply(paths, function(path) readBin(path, "raw", file.size(path))), file_names)
  warnings <- vapply(reply[["warnings"]], `[[`, character(1), "message")
  names(warnings) <- vapply(reply[["warnings"]], `[[`, character(1), "code")
  about <- list(findings = reply[["text"]], warnings = warnings, spec = reply[["spec"]])
  kept <- list2env(
    list(
      files = files, attachments = attachments, stamp = reply[["stamp"]], results = reply[["saved_results"]],
      newest_format = current_format, readings = read_tables(reply, "readings")
    ),
    parent = emptyenv()
  )
  structure(c(read_tables(reply), about), kept = kept, class = "mtlsi_result")
}

read_tables <- function(reply, key = "tables") {
  tables <- lapply(reply[[key]], function(table) {
    columns <- lapply(table$columns, read_column)
    list2DF(stats::setNames(columns, vapply(table$columns, `[[`, character(1), "name")))
  })
  stats::setNames(tables, vapply(reply[[key]], `[[`, character(1), "name"))
}

read_column <- function(column) {
  values <- column$values
  values[lengths(values) == 0] <- NA
  switch(column$type,
    number = vapply(values, as.double, double(1)),
    truth = as.logical(unlist(values)),
    as.character(unlist(values))
  )
}

kept_by <- function(result) {
  if (!inherits(result, "mtlsi_result")) {
    refuse("this is not a result of mtlsi::fit(), mtlsi::run() or mtlsi::calibrate()")
  }
  attr(result, "kept")
}

details <- function(result) {
  text <- rawToChar(kept_by(result)$files[["results.json"]])
  Encoding(text) <- "UTF-8"
  jsonlite::parse_json(text)
}

task_table <- function(result) {
  check_is_analysis(result)
  tasks <- details(result)[["tasks"]]
  data.frame(
    task = vapply(tasks, `[[`, character(1), "name"),
    family = vapply(tasks, function(task) c(task[["family"]], "gaussian")[1], character(1)),
    rows = vapply(tasks, `[[`, integer(1), "train_rows")
  )
}

# How the findings name and scale some "predictors" or "tasks". NULL for a result of an earlier release.
reading_of <- function(result, kind, names) {
  table <- kept_by(result)$readings[[kind]]
  table[match(names, table[[1]]), ]
}

# The first release knew one format, and did not record it.
format_of <- function(result) {
  c(kept_by(result)$newest_format, 1)[1]
}

write_inputs <- function(result, folder, with_subjects) {
  writeBin(charToRaw(enc2utf8(result[["spec"]])), file.path(folder, spec_file))
  attachments <- kept_by(result)$attachments
  for (name in names(attachments)) {
    if (with_subjects || !attachments[[name]]$holds_subjects) {
      write_data(file.path(folder, name), attachments[[name]]$data, format_of(result))
    }
  }
}

report <- function(result, file = tempfile("report-", fileext = ".html"), open = interactive()) {
  html <- kept_by(result)$files[["report.html"]]
  if (is.null(html)) {
    refuse("this run wrote no HTML report; add html to report.formats")
  }
  writeBin(html, file)
  if (open) {
    getOption("viewer", utils::browseURL)(normalizePath(file))
  }
  invisible(file)
}

save_analysis <- function(result, folder) {
  kept <- kept_by(result)
  content <- function() list.files(folder, all.files = TRUE, full.names = TRUE, no.. = TRUE)
  if (utils::file_test("-f", folder) || length(content()) > 0) {
    refuse(folder, ": this is not an empty folder, and nothing is overwritten; choose another")
  }
  dir.create(folder, showWarnings = FALSE, recursive = TRUE, mode = "0700")
  folder <- normalizePath(folder, winslash = "/", mustWork = TRUE)
  is_saved <- FALSE
  on.exit(if (!is_saved) unlink(content(), recursive = TRUE, expand = FALSE))

  write_inputs(result, folder, with_subjects = TRUE)
  for (name in names(kept$files)) {
    path <- file.path(folder, kept$results, name)
    dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
    writeBin(kept$files[[name]], path)
  }
  request <- list(command = "save", spec = file.path(folder, spec_file), stamp = kept$stamp)
  reply <- with_private_folder(function(private) call_program(private, request, quiet = TRUE))
  is_saved <- TRUE
  raise_warnings(reply)
  invisible(request$spec)
}
