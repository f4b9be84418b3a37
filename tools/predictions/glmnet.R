# Out-of-fold predictions of cv.glmnet for compare.py: Rscript glmnet.R FOLDER FAMILY
arguments <- commandArgs(TRUE)
family <- arguments[2]
read <- function(name) as.matrix(data.table::fread(file.path(arguments[1], name), header = FALSE))
x <- read("x.csv")
y <- read("y.csv")
new <- read("new.csv")

set.seed(1)
for (alpha in 0:1) {
  predicted <- apply(y, 2, function(response) {
    fit <- glmnet::cv.glmnet(x, response, family = family, alpha = alpha)
    predict(fit, new, s = "lambda.min")
  })
  data.table::fwrite(as.data.frame(predicted), file.path(arguments[1], paste0(alpha, ".csv")), col.names = FALSE)
}
