"""The time that importing the package adds to Sage's own import."""

import os
import subprocess
import sys
from tempfile import TemporaryDirectory

from .harness import Timing, report

SCRIPT = """
from time import perf_counter
start = perf_counter()
import sage.all__sagemath_singular
middle = perf_counter()
import sage_dres
print(perf_counter() - middle, middle - start)
"""


def run():
    with TemporaryDirectory() as cache:  # an installed package has its bytecode
        environment = os.environ | {"PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
        outputs = [subprocess.check_output([sys.executable, "-c", SCRIPT], env=environment) for _ in range(4)]
    ours, sage = min(tuple(map(float, output.split())) for output in outputs)
    report("import sage_dres", Timing(ours, 0), Timing(sage, 0), "importing Sage", at_most=0.3 / sage)
