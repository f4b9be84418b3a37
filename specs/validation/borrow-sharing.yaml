# Weak signals that all tasks share or that each has alone, in four tasks or in just one of them.
version: 3
title: What borrowing gains
seed: 1
study:
  replications: 200
  methods: [borrow, ols, mle]
  design:
    n: 500
    p: 50
    tasks: 4
    same_rows: true
    global_sparsity: 0.6
    task_sparsity: [0, 0.75]
    signal_tasks: [4, 1]
    signal_size: 0.8
noise: { errors: robust }
