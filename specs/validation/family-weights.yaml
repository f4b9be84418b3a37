# Rows that were sampled by their errors, so that without the weights the first predictor would seem to matter.
version: 3
title: Informative weights
seed: 1
study:
  replications: 200
  methods: [borrow, direct]
  design:
    n: 600
    p: 20
    tasks: 4
    same_rows: true
    correlation: 0.3
    global_sparsity: [1, 0.75]
    error_correlation: 0.4
    family: [gaussian, binomial]
    weight_sd: 0.7
