private_folders <- function(parent = tempdir()) {
  grep("/mtlsi-[^/]*$", list.dirs(parent), value = TRUE)
}

test_that("a mistake is an error of R, and leaves no data behind", {
  local_study()
  writeLines(c("version: 1", "tasks: [y, zz]"), "mine.yaml")
  expect_error(quietly("mine.yaml", people()), "^mine.yaml:2:12: unknown column 'zz'", class = "mtlsi_input_error")
  expect_length(private_folders(), 0)
})

test_that("a warning is a warning of R, with its code", {
  local_study()
  data <- people()
  data$b[1] <- NA
  codes <- character()
  result <- withCallingHandlers(run(c(spec, where = "b < 10"), data, quiet = TRUE), mtlsi_warning = function(one) {
    codes <<- c(codes, one$code)
    invokeRestart("muffleWarning")
  })
  expect_true("where-undecided" %in% codes)
  expect_named(result$warnings, codes)
})

test_that("progress shows unless quiet, and data in memory reach no cache", {
  local_study()
  expect_match(capture_messages(suppressWarnings(run(spec, people()))), "select: done in", all = FALSE)
  expect_silent(quietly(spec, people()))
  expect_length(c(list.files(recursive = TRUE), private_folders()), 0)
})

# Current R does not start with a space in its temporary folder, and the study's own name has one.
above <- function() {
  dirname(getwd())
}

# Another R in the current folder, in the midst of a call.
local_endless_call <- function(data, frame = parent.frame()) {
  saveRDS(data, "people.rds")
  writeLines(con = "endless.R", c(
    "spec <- list(version = 1, tasks = c('y', 'z'), calibrate = list(replications = 1e5))",
    "tryCatch(mtlsi::calibrate(spec, readRDS('people.rds')), interrupt = function(signal) message('interrupted'))",
    "Sys.sleep(600)"
  ))
  settings <- c("current", TMPDIR = above(), R_TESTS = "", R_LIBS = paste(.libPaths(), collapse = ":"))
  session <- processx::process$new(file.path(R.home("bin"), "Rscript"), "endless.R", stderr = "|", env = settings)
  withr::defer(session$kill_tree(), envir = frame)
  await(session, "load: done")
  session
}

await <- function(session, text) {
  while (!any(grepl(text, session$read_error_lines()))) {
    stopifnot(session$is_alive(), session$poll_io(300000)[["error"]] == "ready")
  }
}

any_running <- function(processes) {
  is_running <- function(process) tryCatch(ps::ps_status(process) != "zombie", no_such_process = function(gone) FALSE)
  any(vapply(processes, is_running, logical(1)))
}

test_that("an interrupt stops the program and removes the private data", {
  local_study()
  skip_on_os("windows")
  session <- local_endless_call(people())
  expect_identical(format(file.mode(private_folders(above()))), "700")
  programs <- ps::ps_children(session$as_ps_handle())
  session$interrupt()
  await(session, "interrupted")
  expect_false(any_running(programs))
  expect_length(private_folders(above()), 0)
})

test_that("when R is killed the program stops and the private data go", {
  local_study()
  skip_on_os("windows")
  session <- local_endless_call(people())
  programs <- ps::ps_children(session$as_ps_handle())
  expect_true(any_running(programs))
  expect_length(private_folders(above()), 1)
  session$signal(tools::SIGKILL)
  deadline <- Sys.time() + 60
  while (any_running(programs) && Sys.time() < deadline) {
    Sys.sleep(0.05)
  }
  expect_false(any_running(programs))
  expect_length(private_folders(above()), 0)
})

test_that("the program is the one named, else the package's own, else the one on the path", {
  local_study()
  own <- system.file("program", "mtlsi", package = "mtlsi")
  withr::local_envvar(MTLSI_PROGRAM = "nowhere")
  expect_error(program(), "no program at nowhere; install the R package built for this platform")
  skip_if(own == "", "needs the package of a platform")
  withr::local_envvar(MTLSI_PROGRAM = "")
  expect_identical(program(), own)
})
