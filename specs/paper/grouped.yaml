# All four tasks together against two pairs apart, where signals are shared at random or only within the pairs.
# After Panigrahi, Stewart, Sripada and Levina; the measured results are in docs/studies.md.
version: 1
title: Joint against grouped selection
seed: 1
study:
  replications: 100
  methods: [mle, grouped]
  design:
    n: 6000
    p: 500
    tasks: 4
    global_sparsity: 0.85
    task_sparsity: 0.5
    sharing: [random, pairs]
groups: { first: [1, 2], second: [3, 4] }
inference: { method: mle }   # the intervals that grouped uses
noise: { sd: 1 }
selection:
  penalty: linspace(1.25, 3.5, 10)
  tune: { predict: estimate }
