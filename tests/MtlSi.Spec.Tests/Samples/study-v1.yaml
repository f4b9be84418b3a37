# Version 1 as first released. Every later release must read this file to the same settings; never edit it.
version: 1
seed: 1
study:
  replications: 20
  methods: [mle, split(0.5), grouped]
  tuning: each
  design:
    n: 600
    p: [50, 100]
    tasks: 5
    correlation: 0.3
    active: 10
    task_sparsity: [0.25, 0.5]
    sharing: [random, pairs]
    errors: laplace
    same_rows: true
    error_correlation: 0.4
groups: { first: [1, 2], second: [3, 4, 5] }
noise: { sd: 1 }
selection:
  penalty: [2, 3]
