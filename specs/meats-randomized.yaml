# The analysis of meats.yaml by the paper's procedure: a randomized selection, tuned on a split, with the selective MLE.
version: 2
data: meats/meats.csv
tasks: [water, fat, protein]
preprocess: { pca: 10 }
noise: { errors: robust }   # the noise differs between samples
selection: { v: 0.7, penalty: "logspace(1, 6, 20)" }
inference: { method: mle }
