# A kept exposure with no effect. Five confounders are tied strongly to it, and weakly to the outcomes.
version: 3
title: A confounded exposure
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
    kept_correlation: [0.7, 0.9]
    confounders: 5
