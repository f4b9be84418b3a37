test_that("tidy, glance and augment give the numbers of lm, on the caller's rows", {
  local_study()
  data <- trial()[300:1, c("reading", "memory", "dose", "treated", "sex")]
  data$subject <- paste0("s", 300:1)
  data$memory[3] <- NA
  arguments <- list(cbind(reading, memory) ~ dose + sex, data, keep = ~treated, id = ~subject)
  result <- do.call(quiet_fit, c(arguments, plain))
  model <- lm(memory ~ treated + dose + sex, data, na.action = na.exclude)

  tidied <- generics::tidy(result)
  tidied <- tidied[tidied$response == "memory", ]
  expect_identical(tidied$term, c("treated", "dose", "sex=M"))
  expect_equal(cbind(tidied$plain.estimate, tidied$std.error), unname(coef(summary(model))[-1, 1:2]))
  expect_identical(tidied$kept, c(TRUE, FALSE, FALSE))
  expect_identical(tidied$reference, c(NA, NA, "F"))

  expect_identical(generics::glance(result)[c("nobs", "tasks")], data.frame(nobs = 300L, tasks = 2L))
  expect_identical(generics::glance(result, by_task = TRUE)$nobs, c(300L, nobs(model)))

  augmented <- generics::augment(result)
  expect_identical(augmented[names(data)], data)
  expect_equal(augmented$.fitted_memory, unname(fitted(model)))
  expect_equal(augmented$.resid_memory, unname(residuals(model)))

  new <- data[c(7, 3, 100), c("subject", "dose", "treated", "sex")]
  expect_equal(predict(result, new, wide = TRUE)[, "memory"], predict(model, new))
  expect_named(generics::augment(result, newdata = new), c(names(new), ".fitted_reading", ".fitted_memory"))
  expect_error(fitted(result, newdata = new), "fitted has no argument newdata")
  expect_error(residuals(result, type = "deviance"), "type 'deviance' are not kept")
})

test_that("glance has the held-out scores of the model that predicts, and tidy says where a coefficient holds", {
  local_study()
  result <- quiet_fit(reading ~ dose, trial(), keep = ~ age * sex)
  glanced <- generics::glance(result)
  stored <- result$performance[result$performance$model == details(result)$predictor$model, ]
  expect_identical(c(glanced$held.out.r, glanced$held.out.r.squared), c(stored$test_r, stored$r2))
  expect_identical(c(glanced$selected, glanced$discoveries), c(1L, 1L))

  tidied <- generics::tidy(result)
  origin <- as.double(sub("age = ", "", tidied$at[tidied$term == "sex=M"]))
  model <- lm(reading ~ dose + I(age - origin) * sex, trial())
  expect_equal(tidied$estimate[tidied$term == "sex=M"], coef(model)[["sexM"]])
  expect_identical(tidied$at[tidied$term == "age"], "sex = F")
  expect_identical(tidied$reference[tidied$term == "age:sex=M"], "F")

  for (generic in c("vcov", "AIC", "BIC", "logLik", "deviance", "anova", "df.residual", "sigma", "weights")) {
    expect_error(match.fun(generic)(result), class = "mtlsi_input_error", label = generic)
  }
  expect_error(vcov(result), "after selection the estimates are not normal")
})

test_that("fitted values of a spec's own file are refused once it has changed", {
  local_study()
  write.csv(people(), "people.csv", row.names = FALSE)
  result <- quietly(c(list(version = 3, data = "people.csv", tasks = "y", predictors = "a"), plain))
  expect_equal(fitted(result), fitted(lm(y ~ a, people())))
  write.csv(people()[120:1, ], "people.csv", row.names = FALSE)
  expect_error(fitted(result), "changed since the run")
})

test_that("plots have ratios and components as the findings do, and no column of a spline", {
  skip_if_not_installed("ggplot2")
  local_study()
  data <- trial()
  result <- quiet_fit(
    cbind(reading, falls) ~ dose + noise, data,
    keep = ~ treated + ns(age, 3), family = c(falls = "poisson"), preprocess = list(pca = 2), evaluate = plain$evaluate
  )
  rates <- result$coefficients[result$coefficients$task == "falls", ]
  drawn <- ggplot2::autoplot(result, tasks = "falls")$data
  expect_false(any(grepl("spline", drawn$label)))
  expect_equal(drawn$upper[drawn$label == "treated"], exp(rates$upper[rates$predictor == "treated"]))

  # A component is made of what the kept terms leave.
  left <- lm(cbind(dose, noise) ~ treated + splines::ns(age, 3), data)
  spreads <- stats::setNames(svd(residuals(left))$d / sqrt(df.residual(left)), c("PC1", "PC2"))
  components <- rates[!rates$kept, ]
  expect_gt(nrow(components), 0)
  expected <- exp(components$estimate * unname(spreads[components$predictor]))
  expect_equal(drawn$estimate[match(paste0(components$predictor, ", per SD"), drawn$label)], expected)

  mixed <- ggplot2::autoplot(result)
  ticks <- mixed$layers[[5]]$data
  is_ratio <- ticks$measure == "Rate ratio for falls"
  expect_setequal(is_ratio, c(TRUE, FALSE))
  expect_equal(as.double(ticks$text), ifelse(is_ratio, exp(ticks$estimate), ticks$estimate))
  expect_true(all(c("Rate ratio for falls", "Difference in reading") %in% drawn_texts(print(mixed))))
})
