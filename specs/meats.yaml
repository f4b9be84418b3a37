# Water, fat and protein of 215 meat samples from their near-infrared spectra (Tecator; see meats/PERMISSION_NOTE.txt).
version: 3
data: meats/meats.csv
tasks: [water, fat, protein]
preprocess: { pca: 10 }
