# The design of path.yaml with ten signals in each task, and up to twice as many predictors as rows.
# After Panigrahi, Stewart, Sripada and Levina; the measured results are in docs/studies.md.
version: 1
title: The effect of the number of predictors
seed: 1
study:
  replications: 100
  methods: [mle, split(0.67), split(0.5), lasso]
  design:
    n: 500
    p: [100, 250, 500, 750, 1000]
    tasks: 5
    correlation: 0.3
    active: 10
    task_sparsity: 0.2
noise: { sd: 1 }
selection:
  penalty: linspace(1.5, 4.5, 13)
  tune: { predict: estimate }
