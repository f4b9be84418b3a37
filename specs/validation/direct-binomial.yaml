# A common and a rare diagnosis, with and without signal.
version: 2
title: direct with binary responses
seed: 1
study:
  replications: 200
  methods: [direct]
  design:
    n: 1000
    p: 40
    tasks: 4
    same_rows: true
    correlation: 0.3
    global_sparsity: [1, 0.85]
    error_correlation: 0.4
    family: binomial
    mean: [0.5, 0.1]
inference: { level: 0.9 }
