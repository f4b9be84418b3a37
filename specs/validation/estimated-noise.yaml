# The noise is estimated: by least squares at p = 100, and by the scaled lasso at p = 1000, which is twice n.
# Add --set noise.sd=1 for the same data with the noise known.
version: 1
title: What estimating the noise costs
seed: 1
study:
  replications: 200
  methods: [exact, mle]
  design:
    n: 500
    p: [100, 1000]
    tasks: 5
    correlation: 0.3
    active: 10
    task_sparsity: 0.2
noise: { sd: estimate }
selection:
  penalty: 2.75
