# One call of the program, through a request and a reply in a private folder.

protocol <- 1L
wrong_input <- 2L
interrupted <- 130L
milliseconds_to_stop <- 5000L
private_mark <- ".mtlsi-private"

program <- function() {
  name <- if (.Platform$OS.type == "windows") "mtlsi.exe" else "mtlsi"
  places <- c(Sys.getenv("MTLSI_PROGRAM"), system.file("program", name, package = "mtlsi"), Sys.which("mtlsi"))
  found <- unname(places[nzchar(places)][1])
  if (is.na(found) || !file.exists(found)) {
    fail(
      if (is.na(found)) "the program mtlsi was not found" else paste("there is no program at", found),
      "; install the R package built for this platform, such as mtlsi_VERSION_osx-arm64.tar.gz, which holds it, ",
      "or unpack the program's archive and set MTLSI_PROGRAM to the program, or put it on the PATH"
    )
  }
  found
}

fail <- function(..., class = NULL) {
  stop(errorCondition(paste0(...), class = c(class, "mtlsi_error")))
}

refuse <- function(...) {
  fail(..., class = "mtlsi_input_error")
}

with_private_folder <- function(action) {
  folder <- tempfile("mtlsi-", tmpdir = tempdir(check = TRUE))
  on.exit(unlink(folder, recursive = TRUE, expand = FALSE))
  dir.create(folder, mode = "0700")
  file.create(file.path(folder, private_mark))
  folder <- normalizePath(folder, winslash = "/")
  sweeper <- start_sweeper(folder)
  on.exit(end_sweeper(sweeper), add = TRUE)
  action(folder)
}

# It removes the folder when its input closes, as when R is killed. With `cleanup`, Windows would end it along with R.
start_sweeper <- function(folder) {
  processx::process$new(
    program(), c("sweep-private-folder", folder),
    stdin = "|", cleanup = FALSE, windows_hide_window = TRUE
  )
}

end_sweeper <- function(sweeper) {
  on.exit(sweeper$kill())
  close(sweeper$get_input_connection())
  sweeper$wait(milliseconds_to_stop)
}

# In the C locale, which batch jobs often have, R would spell out the bytes of every accented letter.
mark_utf8 <- function(value) {
  if (l10n_info()[["UTF-8"]]) {
    return(value)
  }
  if (is.list(value)) {
    value[] <- lapply(value, mark_utf8)
    names(value) <- mark_utf8(names(value))
  } else if (is.character(value) && length(value) > 0) {
    Encoding(value) <- ifelse(Encoding(value) == "unknown" & validUTF8(value), "UTF-8", Encoding(value))
  }
  value
}

to_json <- function(value) {
  json <- jsonlite::toJSON(mark_utf8(value), auto_unbox = TRUE, null = "null", json_verbatim = TRUE)
  charToRaw(enc2utf8(json))
}

call_program <- function(folder, request, quiet) {
  heading <- list(protocol = protocol, progress = !in_document())
  writeBin(to_json(c(heading, request)), file.path(folder, "request.json"))
  outcome <- follow(c("call", folder), quiet || in_document())
  reply_file <- file.path(folder, "reply.json")
  if (identical(outcome$status, interrupted)) {
    fail("the program was interrupted")
  }
  if (!file.exists(reply_file)) {
    fail(program(), " ended with status ", outcome$status, " and no reply:\n", paste(outcome$lines, collapse = "\n"))
  }
  reply <- jsonlite::read_json(reply_file)
  if (outcome$status != 0) {
    said <- c(reply[["text"]], reply[["error"]])
    fail(paste(said[nzchar(said)], collapse = "\n"), class = if (outcome$status == wrong_input) "mtlsi_input_error")
  }
  # A document makes a block of each message.
  if (!quiet && in_document() && length(outcome$lines) > 0) {
    message(paste(outcome$lines, collapse = "\n"))
  }
  reply
}

# The program stops when its input closes.
follow <- function(arguments, quiet) {
  process <- processx::process$new(
    program(), arguments,
    stdin = "|", stdout = "|", stderr = "2>&1", encoding = "UTF-8", windows_hide_window = TRUE
  )
  on.exit(stop_process(process))
  lines <- character()
  while (process$is_incomplete_output()) {
    process$poll_io(200)
    new_lines <- process$read_output_lines()
    lines <- c(lines, new_lines)
    if (!quiet && length(new_lines) > 0) {
      message(paste(new_lines, collapse = "\n"))
    }
  }
  process$wait()
  list(status = process$get_exit_status(), lines = lines)
}

stop_process <- function(process) {
  on.exit(process$kill())
  if (process$is_alive()) {
    process$interrupt()
    process$wait(milliseconds_to_stop)
  }
}

raise_warnings <- function(reply) {
  for (one in reply[["warnings"]]) {
    warning(warningCondition(one$message, code = one$code, class = "mtlsi_warning"))
  }
}
