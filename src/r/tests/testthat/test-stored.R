# A result that was stored with commit 6dd8859 still works.
release <- "tests/MtlSi.Cli.Tests/Fixtures/release-6dd8859"

test_that("a stored result has its tables and predicts the same numbers", {
  local_study()
  folder <- in_project(release)
  stored <- readRDS(file.path(folder, "r.rds"))
  expect_equal(stored$coefficients$estimate, read.csv(file.path(folder, "written/r/coefficients.csv"))$estimate)
  expect_output(print(summary(stored)), "x1")
  expect_identical(generics::tidy(stored)$std.error, stored$coefficients$ols_std_error)
  expect_identical(nobs(stored), 300L)
  expect_true(all(stored$coefficients$predictor %in% drawn_texts(plot(stored))))
  expect_equal(details(stored)$format_version, 1)

  new <- read.csv(file.path(folder, "new.csv"))
  new$dose <- factor(new$dose)
  new$treated <- new$treated == 1
  expect_equal(predict(stored, list(people = new)), read.csv(file.path(folder, "written/r/predictions.csv")))
})

test_that("a stored result saves the data that its lock was made of", {
  local_study()
  folder <- in_project(release)
  saved <- save_analysis(readRDS(file.path(folder, "r.rds")), "saved")
  expect_identical(bytes("saved/people.frame"), bytes(file.path(folder, "r/people.frame")))
  file.copy(file.path(folder, "r/spec.lock.json"), "saved")
  expect_match(command("verify", saved)$stdout, "Verified")
})
