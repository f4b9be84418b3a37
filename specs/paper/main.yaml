# The size of the connectome analysis, with signals shared by three, two and a half, or two of four tasks.
# After Panigrahi, Stewart, Sripada and Levina; the measured results are in docs/studies.md.
version: 1
title: Joint selection against data splitting and separate lassos
seed: 1
study:
  replications: 100
  methods: [mle, split(0.67), split(0.5), lasso]
  design:
    n: 6000
    p: 500
    tasks: 4
    global_sparsity: 0.85
    task_sparsity: [0.25, 0.375, 0.5]
noise: { sd: 1 }
selection:
  penalty: linspace(1.25, 3.5, 10)
  tune: { predict: estimate }
