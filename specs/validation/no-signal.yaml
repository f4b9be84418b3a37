# Four tasks on the same subjects with nothing to find, so that every selection is luck.
# Add --set noise.errors=independent to see what ignoring the errors' correlation does.
version: 1
title: No signal and correlated errors
seed: 1
study:
  replications: 500
  methods: [exact, mle, naive]
  design:
    n: 500
    p: 100
    tasks: 4
    correlation: 0.3
    global_sparsity: 1
    same_rows: true
    error_correlation: [0, 0.4, 0.8]
noise: { sd: 1 }
selection:
  penalty: 2
