# direct on the middle setting of paper/main.yaml, with the noise estimated.
version: 2
title: direct on the main design
seed: 1
study:
  replications: 20
  methods: [direct, ols, exact, mle]
  design:
    n: 6000
    p: 500
    tasks: 4
    global_sparsity: 0.85
    task_sparsity: 0.375
inference: { level: 0.9 }
