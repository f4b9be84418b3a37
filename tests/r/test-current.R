# What needs packages that Debian lacks. tools/try-current-r runs it.

test_that("modelsummary makes a table of a result, with its own intervals and no others", {
  result <- suppressWarnings(mtlsi::fit(cbind(Fertility, Infant.Mortality) ~ ., swiss, keep = ~Education, quiet = TRUE))
  table_of <- function(...) {
    modelsummary::modelsummary(
      result, "data.frame",
      shape = term ~ response, statistic = "conf.int", gof_map = "nobs", ...
    )
  }
  table <- table_of()
  limits <- confint(result, "Fertility[Education]")
  expected <- c(sprintf("%.3f", coef(result)[["Fertility[Education]"]]), sprintf("[%.3f, %.3f]", limits[1], limits[2]))
  expect_identical(table[table$term == "Education", grep("Fertility", names(table))], expected)
  expect_true("47" %in% table[table$term == "Num.Obs.", ])
  expect_error(table_of(conf_level = 0.9))
})

test_that("the manual renders to a page with a table and a plot", {
  page <- readLines(file.path(Sys.getenv("MTLSI_PROJECT"), "docs/r.md"))
  withr::local_dir(withr::local_tempdir())
  withr::local_envvar(MTLSI_CACHE = file.path(getwd(), "cache"))
  writeLines(c("---", "title: The manual", "---", sub("^```r$", "```{r}", page)), "page.Rmd")
  html <- xml2::read_html(rmarkdown::render("page.Rmd", quiet = TRUE, envir = new.env(parent = globalenv())))
  expect_true("sleep_hours" %in% trimws(xml2::xml_text(xml2::xml_find_all(html, "//td"))))
  expect_length(xml2::xml_find_all(html, "//img[starts-with(@src, 'data:image/png')]"), 1)
})
