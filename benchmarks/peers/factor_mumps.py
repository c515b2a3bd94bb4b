"""Factors a matrix file with MUMPS on OpenBLAS, twice for each ordering. Usage: factor_mumps.py FILE ORDERING..."""
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import ENV, MODELS

matrix, *orderings = sys.argv[1:]
# An OpenBLAS that is older than the processor falls back on slow kernels.
flags = Path("/proc/cpuinfo").read_text().split()
kernels = {"OPENBLAS_CORETYPE": "SkylakeX"} if "avx512vl" in flags else {}


def best(program, ordering):
    runs = [subprocess.check_output([program, matrix, ordering], env={**kernels, **ENV}) for _ in range(2)]
    return min(map(json.loads, runs), key=lambda run: run["seconds"])


with tempfile.TemporaryDirectory() as folder:
    program = Path(folder, "factor_mumps")
    libraries = ["-Wl,--no-as-needed", "-lopenblas", "-lzmumps_seq", "-lmetis"]
    subprocess.run(["gcc", "-O2", MODELS / "factor_mumps.c", "-o", program, *libraries], check=True)
    print(json.dumps({name: best(program, name) for name in orderings}))
