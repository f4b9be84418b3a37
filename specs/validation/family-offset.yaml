# Overdispersed counts over unequal person-time, with and without signal.
version: 3
title: Counts with an offset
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
    family: poisson
    dispersion: 0.5
    offset_sd: 0.7
