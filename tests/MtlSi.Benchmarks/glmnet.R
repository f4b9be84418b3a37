# Prints the median seconds of glmnet's multi-response path, which selects but gives no intervals.
set.seed(0)
rows <- 6000
predictors <- matrix(rnorm(rows * 500), rows) / sqrt(rows)
signals <- matrix(sample(c(-5, 0, 5), 75 * 4, replace = TRUE), 75)
responses <- predictors[, 1:75] %*% signals + rnorm(rows * 4)
path <- function() glmnet::glmnet(predictors, responses, family = "mgaussian", nlambda = 20, lambda.min.ratio = 0.15)
writeLines(format(median(sapply(1:7, function(turn) system.time(path())[["elapsed"]]))))
