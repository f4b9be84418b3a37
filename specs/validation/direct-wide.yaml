# More predictors than rows, with and without signal.
version: 2
title: direct with more predictors than rows
seed: 1
study:
  replications: 100
  methods: [direct]
  design:
    n: 200
    p: 600
    tasks: 4
    same_rows: true
    correlation: 0.3
    active: [0, 5]
    error_correlation: 0.4
inference: { level: 0.9 }
