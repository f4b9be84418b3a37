# A factor with a rare reference. One level is like the reference, and three are not.
version: 3
title: Levels against a rare reference
seed: 1
study:
  replications: 400
  methods: [auto]
  design:
    n: 400
    p: 50
    tasks: 3
    same_rows: true
    active: 3
    error_correlation: 0.4
    factor_levels: 5
    reference_share: 0.03
    factor_effect: [0.5, 1]
