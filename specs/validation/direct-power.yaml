# Weak signals that all four tasks share (task_sparsity 0), or that each has alone (0.75).
version: 2
title: What sharing gains
seed: 1
study:
  replications: 100
  methods: [direct, ols, exact, mle]
  design:
    n: 1000
    p: 100
    tasks: 4
    same_rows: true
    global_sparsity: 0.7
    task_sparsity: [0, 0.75]
    signal_size: 0.7
inference: { level: 0.9 }
