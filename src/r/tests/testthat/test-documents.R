knitted <- function(lines, ...) {
  testthat::skip_if_not_installed("knitr")
  writeLines(lines, "page.Rmd")
  names <- list2env(list(...), parent = globalenv())
  knitr::knit("page.Rmd", envir = names, quiet = TRUE)
  list(text = readLines("page.md"), names = names)
}

test_that("a document has the findings and each warning once, and no progress or note about row names", {
  local_study()
  data <- people()[-1, ]
  data$b[1] <- NA
  chunk <- function(options, code) c(sprintf("```{r echo = FALSE, error = FALSE%s}", options), code, "```")
  call <- "mtlsi::fit(cbind(y, z > 3) ~ ., data, subset = b < 10, title = 'My title', report = list(formats = list()))"
  times_shown <- function(options, code) {
    page <- knitted(chunk(options, code), data = data)
    expect_identical(sum(grepl("My title", page$text)), 1L)
    expect_false(any(grepl("done in|index", page$text)))
    expect_identical(sum(grepl("note: The response 'z > 3'", page$text)), 1L)
    start <- substr(page$names$result$warnings[["where-undecided"]], 1, 30)
    sum(grepl(start, page$text, fixed = TRUE))
  }
  expect_identical(times_shown("", sprintf("(result <- %s)", call)), 1L)
  expect_identical(times_shown(", warning = FALSE", sprintf("(result <- %s)", call)), 1L)
  expect_identical(times_shown("", sprintf("(result <- suppressWarnings(%s))", call)), 1L)
})

test_that("the manual knits, with a table and a plot", {
  skip_if_not_installed("broom")
  skip_if_not_installed("ggplot2")
  local_study()
  page <- knitted(sub("^```r$", "```{r error = FALSE}", readLines(in_project("docs/r.md"))))
  expect_match(page$text, "^\\|reading +\\|sleep_hours", all = FALSE)
  expect_match(page$text, "^!\\[.*figure/.*png", all = FALSE)
  expect_false(any(grepl("done in", page$text)))
  expect_true(file.exists("analysis/spec.lock.json"))
  expect_identical(nrow(page$names$imaging$edges), 2L * 15L)
})
