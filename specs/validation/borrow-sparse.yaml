# Rare indicators crossed with rare outcomes, where many a group has no event at all.
version: 3
title: borrow with sparse events
seed: 1
study:
  replications: 100
  methods: [borrow]
  design:
    n: 1000
    p: 40
    tasks: 4
    same_rows: true
    global_sparsity: 1
    error_correlation: 0.4
    indicator_share: [0.025, 0.06]
    family: [binomial, poisson]
    mean: [0.1, 0.02]
