"""Decide many sums in parallel."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from sage_dres.all import QQ


def decompose(f):
    return f.sum_decomposition()


if __name__ == "__main__":
    x = QQ["x"].gen()
    summands = [1 / (x * (2 * x + j)) for j in range(1, 5)]
    with ProcessPoolExecutor(2, mp_context=get_context("spawn")) as pool:
        print([result.remainder for result in pool.map(decompose, summands)])
