"""What a Python user would run in our place. Each command prints its figure on the last line."""
import csv
import glob
import json
import statistics
import sys
import time

import numpy as np


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def gram():
    x = np.random.default_rng(0).normal(size=(6000, 500))
    return statistics.median(seconds(lambda: x.T @ x) for _ in range(31))


def pca(path):
    import scipy.linalg

    def fit():
        edges = np.load(path)
        cut = len(edges) * 4 // 5
        edges = edges - edges[:cut].mean(axis=0)
        training, others = edges[:cut], edges[cut:]
        products = np.float64(training @ training.T)
        squares, left = scipy.linalg.eigh(products, subset_by_index=[cut - 500, cut - 1])
        return others @ (training.T @ np.float32(left * squares**-0.5))

    return seconds(fit)


def eigenvalue_error(path, results):
    """The largest relative error of a run's eigenvalues, against a decomposition in double precision."""
    with open(f"{results}/rows.csv") as file:
        rows = [i for i, row in enumerate(csv.DictReader(file)) if row["part"] == "train"]
    edges, products = np.load(path, mmap_mode="r"), np.zeros((len(rows), len(rows)))
    for start in range(0, edges.shape[1], 8192):
        block = np.float64(edges[rows, start:start + 8192])
        block -= block.mean(axis=0)
        products += block @ block.T
    with open(f"{results}/results.json") as file:
        shares = np.array(json.load(file)["explained_variance"])
    exact = np.linalg.eigvalsh(products)[::-1][:len(shares)] / np.trace(products)
    return np.abs(shares / exact - 1).max()


def read_table(path):
    import pandas

    return seconds(lambda: pandas.read_csv(path))


def read_matrices(folder):
    import pandas

    def edges(path):
        matrix = pandas.read_csv(path, sep="\t", index_col=0).to_numpy()
        return matrix[np.triu_indices(len(matrix), 1)]

    return seconds(lambda: np.stack([edges(path) for path in sorted(glob.glob(f"{folder}/*.tsv"))]))


if __name__ == "__main__":
    commands = {command.__name__: command for command in (gram, pca, eigenvalue_error, read_table, read_matrices)}
    print(commands[sys.argv[1]](*sys.argv[2:]))
