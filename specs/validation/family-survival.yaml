# Times to an event with light and heavy censoring, with and without signal.
version: 3
title: Survival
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
    family: survival
    censoring: [0.1, 0.7]
