version: 1
study:
  replications: 4
  methods: [mle, exact, split(0.67), naive]
  design: { n: 100, p: 20, tasks: 2, global_sparsity: 0.8, task_sparsity: [0, 0.5] }
selection: { penalty: [1.5, 2.5] }
report: { formats: [html, latex], template: [mine.sbn-html, mine.sbn-tex] }
