# A single task has nothing to borrow.
version: 3
title: borrow with one task
seed: 1
study:
  replications: 1000
  methods: [borrow, ols, mle]
  design:
    n: 500
    p: 50
    tasks: 1
    correlation: 0.3
    global_sparsity: [1, 0.8]
    task_sparsity: 0
    signal_size: 0.8
noise: { errors: robust }
