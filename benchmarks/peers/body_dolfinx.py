#!/usr/bin/env python3
from measure import MODELS, dolfinx_python, main

# shape, k, degree, k times the cell size, k Re(PML depth), k Im(PML depth), cells across the PML
TUNED = {
    ("kite", 1e-6): ["kite", 50, 8, 6.5, 2, 11, 2],
    ("cavity", 1e-6): ["cavity", 50, 8, 6, 2, 11, 2],
}
main("dolfinx", TUNED, lambda _, *a: [[dolfinx_python("complex"), MODELS / "body_dolfinx.py", *a]])
