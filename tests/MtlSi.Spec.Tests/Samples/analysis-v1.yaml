# Version 1 as first released. Every later release must read this file to the same settings; never edit it.
version: 1
title: "Cognition: a test"
seed: 7
data:
  edges:
    file: edges.mat
    ids: subjects.txt
    variable: Z
    subject_axis: last
    connectome: { regions: regions.csv, order: nilearn, transform: fisher-z }
  series: { files: "rest/{id}_*.1D", connectome: { from: timeseries } }
  people: { file: people.xlsx, sheet: 2024, id: SUB_ID, missing: [-9999, refused] }
where: age < 40 and site != "CMU"
predictors: edges + series - lh_*
covariates: site + factor(sex) + motion + motion^2
tasks:
  - reading
  - { name: speed, response: -log(reaction_time) }
  - { name: late, from: [people, edges], response: recall }
groups: { fluid: [speed, late], crystallized: [reading] }
split: { train: 0.7, validation: 0.25, test: 0.05, group_by: family }
preprocess: { pca: 95%, scale: true, incomplete: drop-rows }
noise: { sd: [1, 2, 1], errors: robust, cluster: family }
selection:
  v: 1
  penalty: linspace(1, sqrt(2 * log(p)), 5)
  ridge: 0
  max_weight: 1e6
  tune: { metric: r, predict: estimate }
  draws: draws.csv
inference:
  method: mle
  target: full
  level: 0.95
  adjust: holm
  contrasts: { gap: "reading[PC3] - speed[PC3]" }
compare: [exact, split(0.67), lasso, naive, grouped, mle(v = 0.5)]
report: { formats: [html, latex], threshold: 2, template: [mine.sbn-html, mine.sbn-tex] }
calibrate: { replications: 50 }
slurm: { partition: short, account: lab01, time: "1:30:00", memory: 8G, cores: 4 }
