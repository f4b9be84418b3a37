version: 1
data:
  edges:
    file: ../../../KnownCases/formats/rows.npy
    ids: ../../../KnownCases/formats/subjects.txt
    connectome: { regions: ../../../KnownCases/formats/regions.csv, order: numpy-triu }
  people: { file: ../../../KnownCases/formats/participants.tsv, id: participant_id }
predictors: edges
covariates: site
tasks: [reading, memory]
split: none
preprocess: { pca: 10 }
selection: { penalty: 1.25 }
inference: { method: mle }
compare: []
report: { formats: [html, latex], template: [mine.sbn-html, mine.sbn-tex] }
