# Half the predictors vary between clusters and half within, and only the clusters' errors correlate between tasks.
version: 3
title: borrow with clusters
seed: 1
study:
  replications: 400
  methods: [borrow, ols]
  design:
    n: 600
    p: 20
    tasks: 8
    same_rows: true
    global_sparsity: [1, 0.7]
    cluster_size: [4, 20]
    cluster_correlation: 0.5
    cluster_error_correlation: 0.8
    between_share: 0.5
noise: { errors: robust }
