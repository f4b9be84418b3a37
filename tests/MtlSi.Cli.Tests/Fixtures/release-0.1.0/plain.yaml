version: 1
data: ../../../../specs/meats/meats.csv
predictors: x_001 + x_040 + x_080
tasks: [water, fat]
split: none
selection: { penalty: 1.5 }
calibrate: { replications: 3 }
