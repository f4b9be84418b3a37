# 150 clusters of 4 and 30 of 20, whose predictors and errors are alike.
version: 2
title: direct with clusters
seed: 1
study:
  replications: 200
  methods: [direct]
  design:
    n: 600
    p: 50
    tasks: 4
    same_rows: true
    global_sparsity: [1, 0.9]
    cluster_size: [4, 20]
    cluster_correlation: 0.5
inference: { level: 0.9 }
