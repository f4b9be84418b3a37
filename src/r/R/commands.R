# The commands of the program, as functions.

run <- function(spec, data = NULL, out = NULL, jobs = NULL, cache = NULL, quiet = FALSE) {
  compute("run", spec, list(data = data, out = out, jobs = jobs, cache = cache), quiet)
}

calibrate <- function(spec, data = NULL, out = NULL, jobs = NULL, cache = NULL, quiet = FALSE) {
  compute("calibrate", spec, list(data = data, out = out, jobs = jobs, cache = cache), quiet)
}

lock <- function(spec, jobs = NULL, quiet = FALSE) {
  on_file("lock", spec, jobs, quiet)
}

verify <- function(spec, jobs = NULL, quiet = FALSE) {
  on_file("verify", spec, jobs, quiet)
}

compute <- function(command, spec, options, quiet) {
  if (inherits(spec, "formula")) {
    refuse(command, " takes a spec; for a formula use fit(formula, data), whose result holds its spec")
  }
  if (!is.null(dim(spec))) {
    refuse("the spec comes first and then the data, as in ", command, "(spec, data)")
  }
  with_private_folder(function(folder) {
    arguments <- new_arguments(folder)
    request <- c(list(command = command, spec = encode(arguments, spec)), encode(arguments, options))
    reply <- call_program(folder, request, quiet)
    result <- new_result(reply, arguments$attachments)
    raise_warnings(reply)
    record_warnings(result[["warnings"]])
    result
  })
}

on_file <- function(command, spec, jobs, quiet) {
  if (!is.character(spec) || length(spec) != 1) {
    refuse(command, " needs the path of a spec, which save_analysis() gives")
  }
  request <- list(command = command, spec = path.expand(spec), jobs = jobs)
  reply <- with_private_folder(function(folder) call_program(folder, request, quiet))
  raise_warnings(reply)
  if (!quiet) {
    message(reply[["text"]])
  }
  invisible(reply[["text"]])
}
