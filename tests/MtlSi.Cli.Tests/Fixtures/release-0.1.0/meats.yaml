version: 1
title: "Fat & water <50%_of #1>"
data: ../../../../specs/meats/meats.csv
tasks: [water, fat, protein]
groups: { wet: [water, fat], dry: [protein] }
preprocess: { pca: 5 }
selection: { penalty: "logspace(1, 6, 4)" }
inference:
  method: mle
  adjust: holm
  contrasts: { sum: "water[PC1] + fat[PC1]" }
compare: [exact, lasso, naive, split(0.67), grouped, mle(v = 1)]
report: { formats: [html, latex], template: [mine.sbn-html, mine.sbn-tex] }
