# A kept predictor that follows the signals, so that it matters which of them are selected.
version: 2
title: direct with a kept predictor
seed: 1
study:
  replications: 400
  methods: [direct]
  design:
    n: 500
    p: 50
    tasks: 4
    same_rows: true
    global_sparsity: 0.85
    error_correlation: 0.4
    signal_size: 0.7
    kept_correlation: [0.3, 0.7]
inference: { level: 0.9 }
