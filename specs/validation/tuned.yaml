# Each replication chooses its own penalty, as an analysis does, with and without signal.
# Add --set study.tuning=averaged for the same data with one penalty for all.
version: 1
title: What tuning the penalty costs
seed: 1
study:
  replications: 400
  methods: [exact, mle]
  tuning: each
  design:
    n: 500
    p: 100
    tasks: 5
    correlation: 0.3
    global_sparsity: [0.9, 1]
    task_sparsity: 0.2
noise: { sd: 1 }
selection:
  penalty: linspace(1, 3, 9)
