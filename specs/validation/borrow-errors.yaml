# Weak signals or none, with the tasks' errors more and more alike.
version: 3
title: borrow with correlated errors
seed: 1
study:
  replications: 400
  methods: [borrow, ols, mle]
  design:
    n: 500
    p: 50
    tasks: 4
    same_rows: true
    correlation: 0.3
    global_sparsity: [1, 0.8]
    signal_size: 0.8
    error_correlation: [0, 0.4, 0.8]
noise: { errors: robust }
