# Forty tasks on the same subjects, with and without signal.
version: 3
title: borrow with many tasks
seed: 1
study:
  replications: 200
  methods: [borrow, ols]
  design:
    n: 500
    p: 50
    tasks: 40
    same_rows: true
    correlation: 0.3
    global_sparsity: [1, 0.8]
    signal_size: 0.8
    error_correlation: 0.4
noise: { errors: robust }
