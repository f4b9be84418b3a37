# A small design with correlated predictors, along the whole grid of penalties.
# After Panigrahi, Stewart, Sripada and Levina; the measured results are in docs/studies.md.
version: 1
title: Coverage, length and accuracy along the penalty path
seed: 1
study:
  replications: 100
  methods: [mle, mle(v = 1), split(0.67), split(0.5), lasso, naive]
  design:
    n: 500
    p: 100
    tasks: 5
    correlation: 0.3
    global_sparsity: 0.9
    task_sparsity: 0.2
noise: { sd: 1 }
selection:
  penalty: linspace(1, 4, 13)
  tune: { predict: estimate }
