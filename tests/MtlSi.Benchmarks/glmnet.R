# Prints the seconds that cv.glmnet takes on a folder's x.npy and y.csv. It gives no intervals.
folder <- commandArgs(trailingOnly = TRUE)[1]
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
times <- system.time(glmnet::cv.glmnet(predictors, responses, family = "mgaussian", nlambda = 20, nfolds = 10))
writeLines(format(times[["elapsed"]]))
