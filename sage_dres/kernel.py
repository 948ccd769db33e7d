"""
Sage's own Jupyter kernel, started with our names: the stock launcher needs ``sage.all``, which pip's Sage lacks.

``python -m sage_dres.kernel install`` registers it in the current environment.
"""

import json
import sys
from pathlib import Path
from runpy import run_module

from . import all as _names


def _install() -> None:
    path = Path(sys.prefix, "share", "jupyter", "kernels", "sage_dres", "kernel.json")
    path.parent.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, "-m", "sage_dres.kernel", "-f", "{connection_file}"]
    path.write_text(json.dumps({"argv": command, "display_name": "SageMath (sage_dres)", "language": "sage"}))
    print(f"installed the kernel sage_dres in {path.parent}")


if __name__ == "__main__":
    if sys.argv[1:] == ["install"]:
        _install()
    elif "-f" in sys.argv:
        sys.modules["sage.all_cmdline"] = _names
        run_module("sage.repl.ipython_kernel", run_name="__main__")
    else:
        sys.exit("usage: python -m sage_dres.kernel install")
