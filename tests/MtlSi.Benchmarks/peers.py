"""What a Python user would run in our place. Each command prints its figure on the last line."""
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


def blas():
    """With the reference BLAS the peers would be many times slower than they should be."""
    from threadpoolctl import threadpool_info

    found = {
        f"{library['internal_api']} {library['version']}, {library['num_threads']} threads"
        for library in threadpool_info()
        if library["user_api"] == "blas"
    }
    return "; ".join(sorted(found)) or "not an optimized one, so its times mean little"


def gram():
    x = np.random.default_rng(0).normal(size=(6000, 500))
    return statistics.median(seconds(lambda: x.T @ x) for _ in range(31))


def gram_pca(path, count):
    """The eigenvalues and the loadings, through the Gram matrix of the rows."""
    import scipy.linalg

    def fit():
        edges = np.load(path)
        edges -= edges.mean(axis=0)
        last = len(edges) - 1
        squares, left = scipy.linalg.eigh(np.float64(edges @ edges.T), subset_by_index=[last - int(count) + 1, last])
        return np.float32(left * squares**-0.5).T @ edges

    return seconds(fit)


def randomized_pca(path, count):
    """Prints the components' shares of the variance first."""
    from sklearn.decomposition import PCA

    model = PCA(int(count), svd_solver="randomized", random_state=0)
    taken = seconds(lambda: model.fit_transform(np.load(path)))
    print(json.dumps(model.explained_variance_ratio_.tolist()))
    return taken


def eigenvalue_error(path, results):
    """The largest relative error of a run's eigenvalues, against a decomposition of all rows in double precision."""
    edges = np.load(path, mmap_mode="r")
    products = np.zeros((len(edges), len(edges)))
    for start in range(0, edges.shape[1], 8192):
        block = np.float64(edges[:, start:start + 8192])
        block -= block.mean(axis=0)
        products += block @ block.T
    with open(f"{results}/results.json") as file:
        shares = np.array(json.load(file)["explained_variance"])
    exact = np.linalg.eigvalsh(products)[::-1][:len(shares)] / np.trace(products)
    return np.abs(shares / exact - 1).max()


def least_squares(folder):
    """Every task's coefficients with their HC3 errors, from the files."""
    import pandas

    def fit():
        y = pandas.read_csv(f"{folder}/y.csv").to_numpy()
        x = np.column_stack([np.ones(len(y)), np.load(f"{folder}/x.npy")])
        weights = x @ np.linalg.inv(x.T @ x)
        slopes = weights.T @ y
        jackknifed = (y - x @ slopes) / (1 - np.einsum("ij,ij->i", weights, x))[:, None]
        return slopes, np.sqrt((weights**2).T @ jackknifed**2)

    return seconds(fit)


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
    functions = blas, gram, gram_pca, randomized_pca, eigenvalue_error, least_squares, read_table, read_matrices
    commands = {function.__name__: function for function in functions}
    print(commands[sys.argv[1]](*sys.argv[2:]))
