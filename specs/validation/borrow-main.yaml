# The middle setting of paper/main.yaml, with the noise estimated.
version: 3
title: borrow on the main design
seed: 1
study:
  replications: 20
  methods: [borrow, ols, mle]
  design:
    n: 6000
    p: 500
    tasks: 4
    global_sparsity: 0.85
    task_sparsity: 0.375
noise: { errors: robust }
