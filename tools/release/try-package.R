# Installs the R package of a platform as a user would, and tries it: Rscript tools/release/try-package.R FILE

file <- commandArgs(trailingOnly = TRUE)
stopifnot(length(file) == 1, file.exists(file))
own_library <- tempfile("library-")
dir.create(own_library)
.libPaths(c(own_library, .libPaths()))
lacking <- setdiff(c("jsonlite", "processx"), rownames(installed.packages()))
if (length(lacking) > 0) {
  install.packages(lacking)
}
install.packages(file, repos = NULL, type = "source")

# The wheel may have put its own program on the path.
stopifnot(startsWith(normalizePath(mtlsi::program()), normalizePath(own_library)))

result <- mtlsi::fit(cbind(Fertility, Infant.Mortality) ~ ., swiss, keep = ~Education)
print(result)
plain <- lm(Fertility ~ . - Infant.Mortality, swiss)
kept <- subset(result$coefficients, task == "Fertility" & predictor == "Education")
stopifnot(isTRUE(all.equal(kept$ols_estimate, coef(plain)[["Education"]])), !anyNA(fitted(result)))
