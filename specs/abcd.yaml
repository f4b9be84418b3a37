# The analysis of Panigrahi, Stewart, Sripada and Levina (2024): four cognitive scores and resting-state connectomes of the ABCD study.
# The data are restricted, so you supply three files in a folder abcd/ beside this spec:
#   edges.npy    a row for each subject: the 87,153 edges between 418 regions
#   scores.csv   the same subjects in the same order, with the four columns named under tasks
#   regions.csv  the name and network of each region, in matrix order
# docs/imaging.md shows how to read other layouts, and to join them by id. docs/performance.md times data of this size.
version: 1
title: Cognition and the connectome in the ABCD study
data:
  edges:
    file: abcd/edges.npy
    # Check the order: a wrong one changes no interval, but scrambles the maps.
    connectome: { regions: abcd/regions.csv, order: numpy-triu }
  scores: abcd/scores.csv
predictors: edges
tasks: [memory, matrix, vocabulary, reading]
groups:
  fluid: [memory, matrix]
  crystallized: [vocabulary, reading]
split: { train: 0.8, validation: 0.1, test: 0.1 }
preprocess: { pca: 500 }
selection:
  penalty: logspace(1, 6, 20)
  tune: { metric: r, predict: estimate }
compare: [mle, split(0.67), split(0.5), grouped]

# The paper reports mle, and takes the errors of the four scores as independent. To do the same, add
#   --set inference.method=mle --set noise.errors=independent
# but expect intervals that are too short, because the scores come from the same children.
#
# ABCD has twins, siblings and many sites. If scores.csv has such columns, use them:
#   covariates: site + factor(sex) + age + motion + motion^2
#   split: { train: 0.8, validation: 0.1, test: 0.1, group_by: family }
#   noise: { errors: robust, cluster: family }
