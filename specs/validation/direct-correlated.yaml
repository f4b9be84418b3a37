# Predictors that correlate with their neighbours, or all alike.
version: 2
title: direct with correlated predictors
seed: 1
study:
  replications: 100
  methods: [direct]
  design:
    n: 500
    p: 100
    tasks: 4
    same_rows: true
    structure: [chain, common]
    correlation: [0.15, 0.4, 0.7]
    global_sparsity: 0.9
    error_correlation: 0.4
inference: { level: 0.9 }
