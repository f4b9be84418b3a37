# The same as auto-confounded.yaml, with more predictors than rows.
version: 3
title: A confounded exposure among many predictors
seed: 1
study:
  replications: 200
  methods: [auto]
  design:
    n: 200
    p: 300
    tasks: 3
    same_rows: true
    active: 3
    error_correlation: 0.4
    kept_correlation: [0.7, 0.9]
    confounders: 5
