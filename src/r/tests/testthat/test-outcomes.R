followed <- function(data) {
  withr::local_seed(3)
  data$start <- stats::runif(120)
  data$stop <- data$start + stats::rexp(120, exp(data$a))
  data$dead <- stats::rbinom(120, 1, 0.8)
  data
}

test_that("a Surv column is a whole response, and no other is a predictor", {
  skip_if_not_installed("survival")
  local_study()
  data <- followed(people())
  for (entry in list(NULL, "start")) {
    held <- data[c("a", "b")]
    held$os <- with(data, if (is.null(entry)) survival::Surv(stop, dead) else survival::Surv(start, stop, dead))
    held$other <- survival::Surv(data$stop, 1 - data$dead)
    result <- quietly(list(version = 3, tasks = "os"), held)
    task <- c(list(name = "os", response = "dead", time = "stop"), entry = entry)
    plain <- quietly(list(version = 3, tasks = list(task), predictors = "a + b"), data)
    expect_identical(result$coefficients, plain$coefficients)
    predicted <- predict(result, held, times = c(0.123456, 1))
    expect_identical(predicted, predict(plain, data, times = c(0.123456, 1)))
    expect_true(all(predicted$risk_0.123456 < predicted$risk_1))
  }
  expect_error(quietly(list(version = 3, tasks = "os", predictors = "other"), held), "'other' is a Surv")
  held$os <- survival::Surv(data$start, data$stop, type = "interval2")
  expect_error(quietly(list(version = 3, tasks = "os"), held), "only right censoring")
  expect_error(predict(result, held, times = "a year"), "times must be finite numbers")
})

test_that("an ordered factor is ordinal under version 3, in its own order", {
  local_study()
  data <- people()[c("a", "b", "y")]
  data$y <- cut(data$y, 3, labels = c("low", "mid", "high"), ordered_result = TRUE)
  result <- quietly(list(version = 3, tasks = "y"), data)
  expect_identical(result$overall$family, "ordinal")
  expect_gt(confint(result)["y[a]", 1], 0)
  expect_equal(unname(rowSums(predict(result, data)[c("chance_low", "chance_mid", "chance_high")])), rep(1, 120))
  expect_error(quietly(list(version = 2, tasks = "y"), data), "list them as the task's 'levels'")
})
