"""Run the suites that are named, or all of them. A suite is a module ``bench_NAME`` with a function ``run``."""

import sys
from importlib import import_module
from pathlib import Path

from . import harness

suites = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
if unknown := set(sys.argv[1:]) - set(suites):
    sys.exit(f"unknown suite {', '.join(unknown)}: choose from {', '.join(suites)}")
for suite in sys.argv[1:] or suites:
    print(f"\n== {suite}", flush=True)
    import_module(f"benchmarks.bench_{suite}").run()
print("\nMissed: " + "; ".join(harness.missed) if harness.missed else "\nAll targets met.")
