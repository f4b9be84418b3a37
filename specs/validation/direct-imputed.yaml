# A fifth of the predictors' cells are lost, and filled with their column's mean.
version: 2
title: direct with imputed predictors
seed: 1
study:
  replications: 200
  methods: [direct]
  design:
    n: 500
    p: 50
    tasks: 4
    same_rows: true
    correlation: [0, 0.5]
    global_sparsity: 0.85
    error_correlation: 0.4
    imputed_share: 0.2
inference: { level: 0.9 }
