"""Speed and memory against the targets, as ratios within one run: ``python -m benchmarks [SUITE ...]``."""
