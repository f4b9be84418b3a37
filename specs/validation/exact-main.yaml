# Exact intervals beside the selective MLE, on the middle setting of paper/main.yaml.
version: 1
title: Exact intervals on the main design
seed: 1
study:
  replications: 30
  methods: [exact, mle, naive]
  design:
    n: 6000
    p: 500
    tasks: 4
    global_sparsity: 0.85
    task_sparsity: 0.375
noise: { sd: 1 }
selection:
  penalty: linspace(1.25, 3.5, 10)
  tune: { predict: estimate }
