spec <- list(version = 1, tasks = c("y", "z"), split = "none", selection = list(penalty = 2), compare = list())
select_all <- modifyList(spec, list(selection = list(penalty = 0.01)))

# As meats.yaml.
tecator <- list(version = 3, tasks = c("water", "fat", "protein"), preprocess = list(pca = 10))

# Moves into a folder with an awkward name until the test ends.
local_study <- function(test = parent.frame()) {
  testthat::skip_if(inherits(try(mtlsi::program(), silent = TRUE), "try-error"), "needs the program")
  folder <- file.path(withr::local_tempdir(.local_envir = test), "\u00e9tude 1")
  dir.create(folder)
  withr::local_dir(folder, .local_envir = test)
  withr::local_envvar(MTLSI_CACHE = file.path(folder, "cache"), .local_envir = test)
}

in_project <- function(path) {
  testthat::skip_if(Sys.getenv("MTLSI_PROJECT") == "", "needs MTLSI_PROJECT, the folder of a clone")
  file.path(Sys.getenv("MTLSI_PROJECT"), path)
}

copy_tecator <- function() {
  file.copy(in_project(c("specs/meats", "specs/meats.yaml")), ".", recursive = TRUE)
  read.csv("meats/meats.csv")
}

command <- function(...) {
  processx::run(mtlsi::program(), c(...))
}

quietly <- function(...) {
  suppressWarnings(mtlsi::run(..., quiet = TRUE), classes = "mtlsi_warning")
}

quiet_fit <- function(...) {
  call <- match.call()
  call[[1]] <- quote(mtlsi::fit)
  call$quiet <- TRUE
  suppressWarnings(eval(call, parent.frame()), classes = "mtlsi_warning")
}

drawn_texts <- function(drawing) {
  withr::with_pdf("plot.pdf", drawing, compress = FALSE, useKerning = FALSE)
  lines <- grep(") Tj$", readLines("plot.pdf"), value = TRUE, useBytes = TRUE)
  gsub("\\", "", sub("^[^(]*\\((.*)\\) Tj$", "\\1", lines), fixed = TRUE)
}

bytes <- function(path) {
  readBin(path, "raw", file.size(path))
}

# Two outcomes that depend strongly on a and on the group, with numbers that need all 17 digits.
people <- function() {
  withr::local_seed(1)
  data <- data.frame(a = rnorm(120), b = rnorm(120), group = rep(c("low", "mid", "mid", "high"), 30))
  shift <- unname(c(low = 0, mid = 3, high = 6)[data$group])
  data$y <- 2 * data$a + shift + rnorm(120)
  data$z <- -data$a + shift + rnorm(120)
  data
}

# A trial with an outcome of each family, and a column for each role.
trial <- function() {
  withr::local_seed(4)
  rows <- 300
  data <- data.frame(
    age = runif(rows, 20, 60), dose = rnorm(rows), noise = rnorm(rows), treated = rbinom(rows, 1, 0.5),
    sex = factor(sample(c("F", "M"), rows, TRUE)), site = sample(1:3, rows, TRUE), family = rep(1:100, 3),
    w = runif(rows, 1, 3), years = runif(rows, 1, 4)
  )
  data$reading <- data$dose + data$treated + data$age / 10 * (data$sex == "M") + rnorm(rows)
  data$memory <- data$dose - data$site + rnorm(rows)
  data$falls <- rpois(rows, data$years * exp(data$dose / 2))
  data$days <- rexp(rows, exp(data$dose))
  data$dead <- rbinom(rows, 1, 0.8)
  data
}

# Keys that make a run quick, and its numbers those of plain regression.
plain <- list(
  inference = list(method = "ols"), noise = list(errors = "independent"), report = list(formats = list()),
  evaluate = list(predictor = "selected", cross_validation = FALSE)
)

# A stack of connectivity matrices with its ids, its regions, and scores in another order.
scans <- function() {
  withr::local_seed(2)
  halves <- array(rnorm(5 * 5 * 80), c(5, 5, 80))
  matrices <- halves + aperm(halves, c(2, 1, 3))
  ids <- paste0("s", 1:80)
  scores <- data.frame(subject = ids, y = matrices[1, 2, ] + rnorm(80) / 4, z = matrices[1, 2, ] + rnorm(80) / 4)
  regions <- data.frame(name = LETTERS[1:5], network = c("front", "front", "back", "back", "back"))
  list(
    edges = list(file = matrices, ids = ids, connectome = list(regions = regions)),
    scores = list(file = scores[80:1, ], id = "subject")
  )
}

# The rows of a table of classes.
few <- 48
only_a <- modifyList(select_all, list(tasks = "y", predictors = "a"))

frame_of <- function(columns) {
  repeated <- lapply(columns, function(values) if (NROW(values) == few) values else rep(values, length.out = few))
  structure(c(people()[seq_len(few), c("a", "y")], repeated), class = "data.frame", row.names = c(NA, -few))
}

# Each case is a column, an expression on it, and the values that this must have.
expect_values <- function(cases, as_table = identity) {
  data <- as_table(frame_of(lapply(cases, `[[`, 1)))
  task <- function(name) list(name = name, response = gsub("@", name, cases[[name]][[2]]))
  result <- quietly(c(only_a[names(only_a) != "tasks"], list(tasks = lapply(names(cases), task))), data)
  predicted <- suppressWarnings(predict(result, data), classes = "mtlsi_warning")
  observed <- split(predicted$observed, predicted$task)[names(cases)]
  testthat::expect_identical(observed, lapply(cases, function(case) rep(as.double(case[[3]]), length.out = few)))
}
