# Water, fat and protein of 215 meat samples from their near-infrared spectra (Tecator; see meats/PERMISSION_NOTE.txt).
# The noise differs between samples, which meats.yaml is warned of. These are the settings that pass `mtlsi calibrate`.
version: 1
title: Water, fat and protein from Tecator spectra
data: meats/meats.csv
tasks: [water, fat, protein]
preprocess: { pca: 10 }
noise: { errors: robust }
inference: { method: mle }
