# Real. The four-line spec: unequal noise, and a few rows of high leverage.
version: 3
data: ../../../specs/meats/meats.csv
tasks: [water, fat, protein]
preprocess: { pca: 10 }
