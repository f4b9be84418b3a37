# Rare indicators crossed with measurements that are mostly 0, with and without clusters.
version: 3
title: borrow with mostly-zero responses
seed: 1
study:
  replications: 200
  methods: [borrow]
  design:
    n: 1000
    p: 40
    tasks: 4
    same_rows: true
    global_sparsity: 1
    error_correlation: 0.4
    indicator_share: [0.025, 0.06]
    nonzero_share: [0.1, 0.02]
    cluster_size: [1, 2]
