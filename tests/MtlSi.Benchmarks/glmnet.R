# Prints the seconds that cv.glmnet takes on a folder's x.npy and y.csv. It gives no intervals.
# After "cox", the columns of y.csv are an event, a binary response and the event's time.
arguments <- commandArgs(trailingOnly = TRUE)
folder <- arguments[1]
responses <- as.matrix(read.csv(file.path(folder, "y.csv")))

path <- file.path(folder, "x.npy")
header_bytes <- 128
input <- file(path, "rb")
invisible(readBin(input, "raw", header_bytes))
values <- readBin(input, "double", (file.size(path) - header_bytes) / 4, size = 4, endian = "little")
close(input)
predictors <- matrix(values, nrow(responses), byrow = TRUE)

invisible(loadNamespace("glmnet"))
set.seed(0)
fit <- function(y, family) glmnet::cv.glmnet(predictors, y, family = family, nlambda = 20, nfolds = 10)
times <- system.time(if ("cox" %in% arguments[-1]) {
  fit(cbind(time = responses[, 3], status = responses[, 1]), "cox")
  fit(responses[, 2], "binomial")
} else {
  fit(responses, "mgaussian")
})
writeLines(format(times[["elapsed"]]))
