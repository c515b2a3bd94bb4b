#!/usr/bin/env python3
from measure import MODELS, dolfinx_python, main

# shape, k, degree, k times the cell size, k Re(PML depth), k Im(PML depth), cells across the PML
TUNED = {
    ("kite", 1e-6): ["kite", 50, 10, 7.6, 4, 16, 3],
    ("cavity", 1e-6): ["cavity", 50, 8, 5.4, 4, 15, 3],
}
main("dolfinx", TUNED, lambda _, *a: [[dolfinx_python("complex"), MODELS / "body_dolfinx.py", *a]])
