# Predictors that correlate with their neighbours, or all alike.
version: 3
title: borrow with correlated predictors
seed: 1
study:
  replications: 200
  methods: [borrow, ols, mle]
  design:
    n: 500
    p: 50
    tasks: 4
    same_rows: true
    structure: [chain, common]
    correlation: 0.7
    global_sparsity: [1, 0.8]
    error_correlation: 0.4
noise: { errors: robust }
