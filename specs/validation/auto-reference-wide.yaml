# The same as auto-reference.yaml, with more predictors than rows.
version: 3
title: A rare reference among many predictors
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
    factor_levels: 5
    reference_share: 0.03
    factor_effect: [0.5, 1]
