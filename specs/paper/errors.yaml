# The main design with skewed and with heavy-tailed errors.
# After Panigrahi, Stewart, Sripada and Levina; the measured results are in docs/studies.md.
version: 1
title: Errors that are not Gaussian
seed: 1
study:
  replications: 100
  methods: [mle]
  design:
    n: 6000
    p: 500
    tasks: 4
    global_sparsity: 0.85
    task_sparsity: 0.375
    errors: [exponential, laplace]
noise: { sd: 1 }
selection:
  penalty: linspace(1.25, 3.5, 10)
  tune: { predict: estimate }
