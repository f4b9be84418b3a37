test_that("numbers cross to the last bit, in the data and in the spec", {
  local_study()
  result <- quietly(modifyList(spec, list(selection = list(penalty = pi / 3))), people())
  expect_identical(result$tuning$penalty, pi / 3)
  expect_identical(predict(result, people())$observed, c(people()$y, people()$z))
})

test_that("names are keys, unless they only repeat a vector's values", {
  local_study()
  settings <- modifyList(spec, list(data = list(id = "id"), tasks = sapply(c("y", "z"), identity)))
  expect_identical(quietly(settings, cbind(people(), id = 101:220))$rows$id, as.character(101:220))
})

test_that("every kind of column reads as its CSV does", {
  local_study()
  data <- transform(people(), flag = a + b > 0, count = c(NA, 1:119), word = c("\u00e9", "b,c", "b,c"))
  data[c("a", "b", "y", "z")] <- round(data[c("a", "b", "y", "z")] * 1024) / 1024
  data$day <- as.Date("2020-01-01") + rep(c(0, 0, 0, 9, 9), 24)
  pair <- cbind(first = round(data$a^2), second = data$b %/% 1)
  write.csv(data.frame(data, pair = pair), "people.csv", row.names = FALSE, fileEncoding = "UTF-8")
  data$pair <- pair
  settings <- c(select_all, list(preprocess = list(incomplete = "drop-rows")))
  expect_identical(coef(quietly(settings, data)), coef(quietly(settings, "people.csv")))
})

test_that("names that look like numbers, gaps or formulas come back as they are", {
  local_study()
  data <- stats::setNames(people(), c("007", "=1+1", "NA", "y", "z"))
  data[["NA"]] <- seq_len(120) %% 7
  expect_setequal(quietly(select_all, data)$coefficients$predictor, c("007", "=1+1", "NA"))
})

test_that("accents survive the C locale", {
  local_study()
  name <- rawToChar(charToRaw("caf\u00e9"))
  data <- stats::setNames(people(), c(name, "b", "group", "y", "z"))
  result <- withr::with_locale(c(LC_CTYPE = "C"), quietly(c(spec, predictors = name), data))
  expect_identical(unique(result$coefficients$predictor), "caf\u00e9")
})

test_that("a matrix keeps its column names, and an array is joined by id", {
  local_study()
  inputs <- as.matrix(people()[c("a", "b")])
  named <- quietly(select_all, list(x = inputs, outcomes = people()[c("y", "z")]))
  expect_identical(coef(named), coef(quietly(select_all, people()[c("a", "b", "y", "z")])))
  unnamed <- quietly(select_all, list(x = unname(inputs), outcomes = people()[c("y", "z")]))
  expect_setequal(unnamed$coefficients$predictor, c("column_1", "column_2"))

  result <- quietly(spec, scans())
  expect_equal(unname(coef(result)[c("y[A~B]", "z[A~B]")]), c(1, 1), tolerance = 0.1)
  new <- list(edges = list(file = scans()$edges$file[, , 1:2], ids = c("new1", "new2")))
  expect_identical(predict(result, new)$id, c("new1", "new2", "new1", "new2"))
})

test_that("an array longer than one write is whole", {
  path <- withr::local_tempfile()
  values <- matrix(seq_len(2^22 + 6), 2)
  mtlsi:::write_data(path, values)
  expect_true(identical(readBin(path, "double", 2^23)[-(1:16)], as.double(values)))
})

test_that("data frames whose row names disagree are not matched by position", {
  local_study()
  data <- list(inputs = people()[120:1, c("a", "b")], outcomes = people()[c(2:120, 1), c("y", "z")])
  expect_error(quietly(spec, data), "cannot be matched by position")
})

test_that("a factor keeps its reference level, and its levels stay categories", {
  local_study()
  data <- people()
  data$group <- factor(data$group, c("absent", "high", "mid", "low"), labels = c(0, 30, 20, 10))
  terms <- c("y[group=20]", "y[group=10]")
  plain <- quietly(modifyList(spec, list(predictors = "a + factor(group)")), data)$coefficients
  expect_equal(unname(coef(quietly(spec, data))[terms]), c(-3, -6), tolerance = 0.2)
  expect_equal(sort(plain$ols_estimate[plain$task == "y"]), sort(unname(coef(lm(y ~ a + group, data))[-1])))
})

test_that("a factor's reference level is the non-event of a binary outcome", {
  local_study()
  data <- people()
  answers <- ifelse(data$y > 3, "no", "yes")
  data$y <- factor(answers, c("yes", "no"))
  data$z <- factor(answers, c("no", "yes"))
  result <- quietly(list(tasks = c("y", "z")), data)
  expect_identical(result$overall$event, c("no", "yes"))
  expect_identical(unname(sign(coef(result)[c("y[a]", "z[a]")])), c(1, -1))
})

test_that("labels and user-defined missing values carry over from an SPSS file", {
  local_study()
  data <- people()
  codes <- match(data$group, c("low", "mid", "high"))
  codes[1] <- 9
  data$group <- haven::labelled_spss(codes, c(Low = 1, Mid = 2, High = 3, Refused = 9), 9, label = "Dose given")
  data$y <- haven::labelled_spss(replace(data$y, 2:3, c(-98, -99)), c(Skipped = -99), na_range = c(-99, -90))
  haven::write_sav(data, "people.sav")
  expect_error(quietly(spec, "people.sav"), "haven::read_sav")

  settings <- c(spec, list(preprocess = list(incomplete = "drop-rows")))
  result <- quietly(settings, haven::read_sav("people.sav", user_na = TRUE), out = "out")
  expect_identical(jsonlite::fromJSON("out/results.json")$tasks$train_rows, c(117L, 119L))
  expect_equal(unname(coef(result)[c("y[group=Mid]", "y[group=High]")]), c(3, 6), tolerance = 0.2)
  expect_output(print(result), "Dose given: High")
})

test_that("a column with labels on only some values is a number, with a warning", {
  local_study()
  data <- people()
  data$rating <- haven::labelled(rep(1:5, 24), c(Never = 1L, Always = 5L))
  warnings <- capture_warnings(result <- run(select_all, data, quiet = TRUE))
  expect_match(warnings, "Only some values have labels in 'rating'", all = FALSE)
  expect_true("rating" %in% result$coefficients$predictor)
})

test_that("what is not data is refused by name", {
  local_study()
  data <- people()
  data$nested <- as.list(1:120)
  expect_error(quietly(spec, data), "'nested' is of type list", class = "mtlsi_input_error")
  expect_error(quietly(spec, as.matrix(people())), "a data frame or a numeric array")
  expect_error(quietly(c(spec, covariates = ~a), people()), "covariates: a formula cannot be used")
  expect_error(quietly(people(), spec), "the spec comes first")
  expect_error(quietly(spec, people()[0, ]), "0 rows")
})
