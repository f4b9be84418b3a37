# Sparse and larger counts, both overdispersed, with and without signal.
version: 3
title: borrow with counts
seed: 1
study:
  replications: 200
  methods: [borrow, ols]
  design:
    n: 1000
    p: 40
    tasks: 4
    same_rows: true
    correlation: 0.3
    global_sparsity: [1, 0.85]
    error_correlation: 0.4
    family: poisson
    mean: [0.2, 4]
    dispersion: 0.5
noise: { errors: robust }
