# Four tasks on the same subjects with nothing to find, so that every discovery is false.
version: 2
title: direct with no signal
seed: 1
study:
  replications: 400
  methods: [direct]
  design:
    n: 500
    p: 100
    tasks: 4
    same_rows: true
    correlation: 0.3
    global_sparsity: 1
    error_correlation: [0, 0.4, 0.8]
inference: { level: 0.9 }
