test_that("Tecator from a data frame equals the command to the last bit", {
  local_study()
  meats <- copy_tecator()
  command("run", "meats.yaml")
  result <- quietly(tecator, meats, out = "mine")
  for (name in list.files("results/meats", "csv$")) {
    expect_identical(bytes(file.path("mine", name)), bytes(file.path("results/meats", name)))
    expect_s3_class(result[[sub(".csv", "", name, fixed = TRUE)]], "data.frame")
  }
  expected <- jsonlite::fromJSON("results/meats/results.json")$coefficients
  expect_gt(nrow(expected), 20)
  # JSON gives no type to a column that is all null.
  expected$neighbours <- as.character(expected$neighbours)
  expect_identical(result$coefficients, expected)
})

test_that("coef, confint and tidy give the main method's rows", {
  local_study()
  result <- quietly(modifyList(spec, list(compare = "naive")), people())
  rows <- result$coefficients[result$coefficients$method == "exact", ]
  expect_identical(unname(coef(result)), rows$estimate)
  expect_equal(coef(result)[["y[a]"]], 2, tolerance = 0.15)
  expect_identical(unname(confint(result)), cbind(rows$lower, rows$upper))
  expect_identical(dimnames(confint(result, "z[a]", level = 0.9)), list("z[a]", c("5 %", "95 %")))
  expect_false(identical(coef(result, method = "naive"), coef(result)))
  tidied <- generics::tidy(result, conf.int = TRUE)
  expect_identical(list(tidied$response, tidied$term, tidied$conf.low), list(rows$task, rows$predictor, rows$lower))
})

test_that("a binary task is on the scale that the caller asks for", {
  local_study()
  data <- transform(people(), z = a + b > z / 3)
  result <- quietly(list(tasks = c("y", "z"), keep = "a", predictors = "b + group"), data)
  logs <- generics::tidy(result)
  ratios <- generics::tidy(result, exponentiate = TRUE)
  is_binary <- logs$response == "z"
  expect_setequal(is_binary, c(TRUE, FALSE))
  numbers <- c("estimate", "conf.low", "conf.high")
  expect_identical(ratios[is_binary, numbers], exp(logs[is_binary, numbers]))
  expect_identical(ratios[!is_binary, ], logs[!is_binary, ])
  expect_error(predict(result, data, type = "link"), "a probability")
  expect_error(predict(result, data, interval = "confidence"), "no interval")
  expect_identical(ratios$plain.estimate[is_binary], exp(logs$plain.estimate[is_binary]))
  expect_true(all(c("Odds ratio for z = TRUE", "Difference in y", "with 95% interval") %in% drawn_texts(plot(result))))
})

test_that("an interval that the run does not have is refused", {
  local_study()
  result <- quietly(spec, people())
  expect_error(confint(result, level = 0.95), "at level 0.9")
  expect_error(generics::tidy(result, conf.level = 0.95), "at level 0.9")
  expect_error(generics::tidy(result, exponentiate = TRUE), "no binomial or Poisson task")
  expect_error(confint(result, "y[height]"), "only selected")
  expect_error(coef(result, method = "lasso"), "no method 'lasso'")
})

test_that("a run that selects nothing has empty results", {
  local_study()
  result <- quietly(modifyList(spec, list(selection = list(penalty = 1000))), people())
  expect_length(coef(result), 0)
  expect_identical(dim(confint(result)), c(0L, 2L))
  expect_error(plot(result), "nothing was selected")
})

test_that("print, plot and report show the result", {
  local_study()
  result <- quietly(c(spec, title = "My title"), people(), out = "out")
  expect_output(print(result), "My title")
  expect_output(print(summary(result)), "My title")
  expect_identical(bytes(report(result, "mine.html", open = FALSE)), bytes("out/report.html"))
  expect_identical(sum(drawn_texts(plot(result, tasks = "y")) == "with 90% interval"), 1L)
})

test_that("a stored result predicts what the command does", {
  local_study()
  meats <- copy_tecator()
  command("run", "meats.yaml")
  command("predict", "meats.yaml", "--data", "meats/meats.csv")
  cells <- read.csv("results/meats/predictions.csv", colClasses = "character")$predicted
  saveRDS(quietly(tecator, meats), "result.rds")
  expected <- jsonlite::fromJSON(sprintf("[%s]", toString(cells)))
  expect_identical(predict(readRDS("result.rds"), meats)$predicted, expected)
})

test_that("a saved folder is reproduced by the command, and locks and verifies", {
  local_study()
  saved <- save_analysis(quietly(spec, scans()), "saved")
  command("run", saved, "--out", "again")
  expect_identical(bytes("again/results.json"), bytes("saved/results/spec/results.json"))
  expect_error(save_analysis(quietly(spec, people()), "saved"), "not an empty folder")
  suppressWarnings(lock(saved, quiet = TRUE))
  expect_match(verify(saved, quiet = TRUE), "^Verified")
  writeLines(sub("penalty: 2", "penalty: 3", readLines(saved)), saved)
  expect_error(verify(saved, quiet = TRUE), "setting selection.penalty", class = "mtlsi_error")
})

test_that("calibration equals the command's", {
  local_study()
  result <- suppressWarnings(calibrate(c(spec, list(calibrate = list(replications = 10))), people(), quiet = TRUE))
  command("calibrate", save_analysis(result, "saved"), "--out", "again")
  expect_identical(result$summary$coverage, as.double(jsonlite::fromJSON("again/results.json")$summary$coverage))
  expect_error(coef(result), "has no coefficients")
})

test_that("whole terms are a data frame, with the p-values of drop1", {
  local_study()
  withr::local_seed(1)
  data <- data.frame(age = runif(200), site = factor(sample(letters[1:3], 200, replace = TRUE)), y = rnorm(200))
  plain <- list(errors = "independent")
  result <- quietly(list(version = 3, keep = "spline(age, 4)", tasks = "y", noise = plain), data)
  expect_identical(result$terms$term, c("spline(age, 4)", "site"))
  expected <- drop1(lm(y ~ splines::ns(age, 4) + site, data), test = "F")
  expect_equal(result$terms$p_value, expected[["Pr(>F)"]][-1], tolerance = 1e-8)
})
