# Exact intervals beside the selective MLE, on the design of paper/path.yaml.
version: 1
title: Exact intervals on a small design
seed: 1
study:
  replications: 400
  methods: [exact, mle]
  design:
    n: 500
    p: 100
    tasks: 5
    correlation: 0.3
    global_sparsity: 0.9
    task_sparsity: 0.2
noise: { sd: 1 }
selection:
  penalty: linspace(1, 4, 13)
  tune: { predict: estimate }
