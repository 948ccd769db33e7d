"""``python -m tests.language FIRST LAST [SECONDS]`` checks the seeds from FIRST up to, but without, LAST."""

import sys
from collections import Counter
from statistics import median

from .cases import case
from .checks import ANSWERS, FAILURES
from .runner import results


def main(first, last, seconds=10):
    seeds = range(int(first), int(last))
    cases, tally, times = [*map(case, seeds)], Counter(), []
    for seed, asked, result in zip(seeds, cases, results(cases, float(seconds)), strict=True):
        tally[result.kind] += 1
        times.append(result.seconds)
        if result.kind in FAILURES:
            print(seed, result.kind, asked, " ".join(result.detail.split())[:400], sep=" | ", flush=True)
    print(", ".join(f"{kind}: {tally[kind]}" for kind in ANSWERS + FAILURES))
    print(f"processor time: {sum(times):.0f} s in all, median {median(times):.2f} s")
    return any(tally[kind] for kind in FAILURES)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
