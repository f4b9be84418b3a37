version: 1
seed: 1
study:
  replications: 20
  methods: [mle, split(0.5), grouped]
  tuning: each
  design:
    n: 600
    p: [50, 100]
    tasks: 5
    correlation: 0.3
    active: 10
    task_sparsity: [0.25, 0.5]
    sharing: [random, pairs]
    errors: laplace
    same_rows: true
    error_correlation: 0.4
groups: { first: ["1", "2"], second: ["3", "4", "5"] }
noise: { sd: 1, errors: correlated }
selection:
  v: 0.7
  penalty: "[2, 3]"
  ridge: "1 / sqrt(n)"
  max_weight: 10000000000
  tune: { metric: mse, predict: refit }
inference: { method: exact, target: selected, level: 0.9 }
report: { formats: [html], threshold: 1.5 }
