# A rare diagnosis, with and without signal.
version: 3
title: borrow with binary responses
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
    family: binomial
    mean: 0.1
noise: { errors: robust }
