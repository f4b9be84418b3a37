# Predictors that one row in twenty has, in each family.
version: 2
title: direct with rare indicators
seed: 1
study:
  replications: 200
  methods: [direct]
  design:
    n: 1000
    p: 40
    tasks: 4
    same_rows: true
    correlation: 0.3
    global_sparsity: [1, 0.85]
    error_correlation: 0.4
    indicator_share: 0.05
    family: [gaussian, binomial, poisson]
inference: { level: 0.9 }
