terms_of <- function(formula, data = trial()) {
  read_terms(formula, "keep", data)
}

# The same data as a file, with every digit.
write_exactly <- function(data, path) {
  data[] <- lapply(data, function(values) if (is.double(values)) sprintf("%.17g", values) else values)
  write.csv(data, path, row.names = FALSE)
}

test_that("a formula gives the bytes of the equal YAML spec, and saves a spec that gives them again", {
  local_study()
  data <- trial()[c("reading", "memory", "age", "dose", "noise", "sex", "treated", "site", "family", "w")]
  write_exactly(data, "trial.csv")
  writeLines(con = "trial.yaml", c(
    "version: 3", "data: trial.csv", "tasks: [reading, memory]", "predictors: age + dose + noise + age:factor(sex, F)",
    "keep: treated", "covariates: factor(site)", "weights: w", "noise: { cluster: family }", "seed: 7"
  ))
  command("run", "trial.yaml")
  result <- quiet_fit(
    cbind(reading, memory) ~ . + age:sex, data,
    keep = ~treated, covariates = ~ factor(site), cluster = ~family, weights = w, seed = 7, out = "mine"
  )
  for (name in list.files("results/trial", "csv$|model.json")) {
    expect_identical(bytes(file.path("mine", name)), bytes(file.path("results/trial", name)), label = name)
  }
  expect_true("reading[age:sex=M]" %in% names(coef(result)))
  expect_match(result$spec, "^version: 3")
  expect_output(print(summary(result)), "noise: { cluster: family }", fixed = TRUE)
  command("run", save_analysis(result, "saved"), "--out", "again")
  expect_identical(bytes("again/results.json"), bytes("mine/results.json"))
})

test_that("terms, transformations, weights and a subset give the numbers of lm", {
  local_study()
  data <- trial()
  data$`odd name` <- data$noise
  data$group <- replace(letters[data$site], 1:20, NA)
  limit <- 0.1
  formula <- log(reading + 10) ~ treated * sex + relevel(factor(site), ref = "2") + splines::ns(age, df = 3) +
    I(-dose^2 / (1 + years) - (w - 1)) + I(dose > -limit & !(`odd name` < 0 | age > 50)) + pmin(years, 2) +
    I(group %in% c("a", "b")) + ifelse(is.na(group), 0, ceiling(w)) + w - w
  result <- quiet_fit(
    formula, data,
    weights = 1 / years, subset = falls < 9 & dose != 0, inference = plain$inference, evaluate = plain$evaluate
  )
  used <- data[data$falls < 9, ]
  expected <- lm(formula, used, weights = 1 / years)
  expect_identical(nobs(result), nobs(expected))
  expect_equal(sort(unname(coef(result))), sort(unname(coef(expected)[-1])), tolerance = 1e-8)
  expect_equal(fitted(result)[rownames(used)], fitted(expected), tolerance = 1e-8)
  expect_equal(residuals(result)[rownames(used)], residuals(expected), tolerance = 1e-8)
  expect_true(all(is.na(fitted(result)[data$falls >= 9])))
})

test_that("Surv, strata and offset give the spec's tasks, and the estimates of coxph and glm", {
  skip_if_not_installed("survival")
  local_study()
  data <- transform(trial(), start = days / 4)
  keys <- plain[c("inference", "evaluate", "report")]
  both_ways <- function(formula, task, ...) {
    result <- do.call(quiet_fit, c(list(formula, data, ...), keys))
    written <- quietly(c(list(version = 3, tasks = list(task), predictors = "dose + treated"), keys), data)
    expect_identical(result$coefficients, written$coefficients)
    result
  }
  # Our correction for bias is of the order 1 / events, far inside a standard error.
  expect_near <- function(result, model) {
    names <- c("dose", "treated")
    expect_lt(max(abs(coef(result) - coef(model)[names]) / sqrt(diag(vcov(model)))[names]), 0.2)
  }

  timed <- Surv(start, days, event = dead == 1) ~ dose + treated + strata(site)
  task <- list(response = "dead == 1", time = "days", entry = "start", strata = "site")
  environment(timed) <- asNamespace("survival")
  cox <- both_ways(timed, task)
  expect_near(cox, survival::coxph(timed, data))
  expect_error(residuals(cox), "dead == 1: a survival or ordinal task has no residuals")

  counted <- falls ~ dose + treated + offset(log(years))
  rates <- both_ways(counted, list(name = "falls", family = "poisson", offset = "log(years)"), family = poisson)
  expect_near(rates, glm(counted, poisson, data))
})

test_that("outcomes take names and families, and weights and data may come from elsewhere", {
  local_study()
  data <- transform(trial(), subject = paste0("s", 300:1))
  sampled <- data$w
  result <- quiet_fit(
    cbind(score = reading, falls, death = survival::Surv(days, dead)) ~ dose + cluster(family), data,
    family = list(falls = poisson()), weights = sampled, id = ~subject, evaluate = plain$evaluate
  )
  expect_identical(result$overall$task, c("score", "falls", "death"))
  expect_identical(result$overall$family, c("gaussian", "poisson", "survival"))
  expect_identical(details(result)$settings$cluster, "family")
  expect_equal(result$coefficients$ols_estimate[1], coef(lm(reading ~ dose, data, weights = w))[["dose"]])
  expect_setequal(result$rows$subject, data$subject)

  joined <- quiet_fit(cbind(y, z) ~ edges, scans(), preprocess = list(pca = 5), evaluate = plain$evaluate)
  expect_identical(nrow(joined$edges), 2L * 10L)
  scores <- scans()$scores$file
  expect_equal(unname((fitted(joined) + residuals(joined))[scores$subject, "y"]), scores$y)
})

test_that("a formula expands to the terms that R finds", {
  in_order <- function(labels) sort(vapply(strsplit(labels, ":"), function(parts) joined(sort(parts)), character(1)))
  formulas <- c(
    ~ age * sex, ~ (age + sex + dose)^2, ~ (age + sex) * dose - sex:dose, ~ age * sex * dose - age:sex:dose,
    ~ age + dose - age + 1, ~ age + (dose + age - age), ~ (age + sex):(dose + age), ~ +age + sex:age + age:sex
  )
  for (formula in formulas) {
    ours <- strsplit(terms_of(formula), " + ", fixed = TRUE)[[1]]
    expect_identical(in_order(ours), in_order(labels(terms(formula))), label = deparse(formula))
  }
  expect_identical(terms_of(~ . - age - w + w), "* + w - age")
  expect_identical(terms_of(~ . * sex), "* + sex + *:sex")
  expect_identical(terms_of(~ age + (. - age - w)), "age + * - w")
  expect_identical(terms_of(~ I(1 / 3 - 2^-age^2) + I((age^2)^3)), "(1 / 3 - 2^(-age^2)) + ((age^2)^3)")
  odd <- data.frame(`in` = 1, `a*` = 1, `1` = 1, g = "a", check.names = FALSE)
  expect_identical(terms_of(~ `in` + `a*` + `1` + I(g == "\""), odd), "`in` + `a*` + `1` + (g == \"\"\"\")")

  wide <- as.data.frame(matrix(0, 1, 2000))
  expect_identical(terms_of(reformulate(names(wide)), wide), paste(names(wide), collapse = " + "))
})

test_that("what a formula cannot say in a spec is refused by name", {
  data <- trial()
  data$spectra <- matrix(0, 300, 2)
  elsewhere <- data$age
  refused <- function(formula, message, ...) {
    expect_error(fit(formula, data, ...), message, fixed = TRUE, class = "mtlsi_input_error")
  }
  refused(reading ~ poly(age, 2), "'poly(age, 2)' has no equal in a spec; write x + I(x^2)")
  refused(reading ~ scale(age), "'scale(age)' has no equal")
  refused(reading ~ I(age - mean(age)), "'mean(age)' has no equal")
  refused(reading ~ I(age / max(age, dose)), "'max(age, dose)' has no equal")
  refused(reading ~ log(age, 2), "'log(age, 2)' has no equal")
  refused(reading ~ mine::log(age), "'mine::log(age)' has no equal")
  refused(reading ~ age + (1 | site), "'1 | site' needs a mixed model")
  refused(reading ~ site / sex, "'site/sex' nests")
  refused(reading ~ age - 1, "'-1' would drop the intercept")
  refused(reading ~ 0 + age, "Every model has an intercept")
  refused(reading ~ 1, "leaves no term")
  refused(reading ~ age^2, "write I(age^2)")
  refused(reading ~ age * sex - age, "'age' cannot be removed, since the interaction 'age:sex' needs")
  refused(reading ~ age - dose, "'dose' is removed, but is not among the terms")
  refused(reading ~ (. - w) * sex, "removes terms inside a product")
  refused(reading ~ ns(age, knots = 30), "'ns(age, knots = 30)' has an argument that a spec cannot express")
  refused(reading ~ factor(site, levels = 3:1), "'factor(site, levels = 3:1)' has an argument")
  refused(reading ~ relevel(sex, 2), "needs the name of its reference level")
  refused(reading ~ elsewhere, "'elsewhere' is not a column of the data")
  refused(reading ~ Age, "'Age' is not a column of the data")
  refused(reading ~ data$age, "'data$age' has no equal")
  refused(reading ~ spectra, "'spectra' is a matrix")
  refused(reading ~ age:offset(years), "'offset(years)' has no equal")
  refused(reading + memory ~ age, "write cbind(y, z) for two outcomes")
  refused(Surv(days, dead, type = "left") ~ age, "only right censoring")
  refused(Surv(days) ~ age, "needs a time and a status")
  refused(~age, "outcomes on its left")
  refused(reading ~ age, "keep takes a formula with nothing on its left", keep = reading ~ dose)
  refused(reading ~ age, "covariates: 'bs(dose)' has no equal", covariates = ~ bs(dose))
  refused(reading ~ age, "'site + family' clusters in two ways", cluster = ~ site + family)
  refused(reading ~ age + cluster(site), "the cluster is given twice", cluster = "family")
  refused(reading ~ age, "noise.cluster: fit() writes this key", cluster = ~site, noise = list(cluster = "family"))
  refused(reading ~ age, "tasks: fit() writes this key", tasks = "memory")
  refused(reading ~ age, "there is no na.action", na.action = na.omit)
  refused(reading ~ age, "needs a name of its own", ~treated)
  refused(dead ~ age, "binomial with the link probit cannot be fitted", family = binomial("probit"))
  refused(falls ~ age, "the tasks are falls, not fall", family = c(fall = "poisson"))
  expect_error(fit(reading ~ age, data, weights = ww), "weights: 'ww' is not a column")
  expect_error(fit(reading ~ age, data, weights = 1:3), "nor a number for each row")
  expect_error(fit(reading ~ age, data, subset = 1:3), "is no condition on the columns")
  expect_error(run(reading ~ age, data), "for a formula use fit")
})
