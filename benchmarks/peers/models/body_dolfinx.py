"""Far field of a sound-soft body: Gmsh triangles, curved to the degree of the elements, a radial PML, MUMPS LDL^T.
Arguments: shape, k, degree, k times the cell size, k Re(PML depth), k Im(PML depth), cells across the PML."""
import subprocess
import sys
import basix
import numpy as np
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI
from petsc4py import PETSc
from scipy.special import hankel1

shape, k, p, kh, re, im, layers = (f(a) for f, a in zip([str, float, int, float, float, float, int], sys.argv[1:]))
wall = {
    "kite": lambda t: np.cos(t) + 0.65 * np.cos(2 * t) - 0.65 + 1.5j * np.sin(t),
    "cavity": lambda t: (1 + 0.4 * np.cos(t)) * np.exp(2.4j * np.sin(t)),
}[shape]
outline = wall(np.linspace(0, 2 * np.pi, 500))
reach, center = min((abs(outline - x).max(), x) for x in np.linspace(-1, 1, 101))
h = kh / k
R, D = reach + h / 2, layers * h

# Vertices on the wall: no edge is longer than h, or turns by more than half a radian.
t = np.linspace(0, 2 * np.pi, 20001)
step = np.diff(wall(t))
cost = np.r_[0, np.cumsum(np.maximum(abs(step) / h, abs(np.angle(step / np.roll(step, 1))) / 0.5))]
knots = [np.interp(np.linspace(0, cost[-1], int(cost[-1]) + 2), cost, t)]
knots += [np.linspace(0, 2 * np.pi, int(2 * np.pi * r / h) + 2) for r in (R, R + D)]
curves = [wall] + [lambda t, r=r: center + r * np.exp(1j * t) for r in (R, R + D)]
first = np.cumsum([0] + [len(own) - 1 for own in knots])
with open("body.geo", "w") as geo:
    for loop, (curve, own) in enumerate(zip(curves, knots)):
        tags = np.arange(first[loop], first[loop + 1]) + 1
        geo.writelines(f"Point({n})={{{z.real!r},{z.imag!r},0}};\n" for n, z in zip(tags, curve(own)))
        geo.writelines(f"Line({a})={{{a},{b}}};\n" for a, b in zip(tags, np.roll(tags, -1)))
        geo.write(f"Curve Loop({loop + 1})={{{tags[0]}:{tags[-1]}}};\n")
    geo.write(f"Transfinite Curve{{:}}=2; Plane Surface(1)={{2,1}}; Plane Surface(2)={{3,2}}; Mesh.MeshSizeMax={h};\n")
subprocess.run("gmsh -2 -v 1 -format msh2 body.geo".split(), check=True)
lines = open("body.msh").read().split("\n")
count = int(lines[4])
vertices = np.loadtxt(lines[5:5 + count])[:, 1:3] @ [1, 1j]
rows = np.array([row for row in map(str.split, lines[8 + count:-2]) if row[1] == "2"], dtype=int)
corners, in_layer = rows[:, 5:] - 1, rows[:, 4] == 2

# Gmsh bends only the edge of a high-order cell, which costs accuracy, so the bend is blended into the cell here.
nodes = basix.create_element(basix.ElementFamily.P, basix.CellType.triangle, p, basix.LagrangeVariant.equispaced).points
weights = np.c_[1 - nodes.sum(1), nodes]
z = vertices[corners] @ weights.T
for a, b in [(0, 1), (1, 2), (2, 0), (1, 0), (2, 1), (0, 2)]:
    share = (1 + weights[:, b] - weights[:, a]) / 2
    blend = weights[:, a] * weights[:, b] / np.maximum(share * (1 - share), 1e-9)
    for loop, (curve, own) in enumerate(zip(curves, knots)):
        n, size = corners[:, a] - first[loop], len(own) - 1
        on = (n >= 0) & (n < size) & (corners[:, b] - first[loop] == (n + 1) % size)
        t0, t1 = own[n[on], None], own[n[on] + 1, None]
        z[on] += blend * (curve(t0 + share * (t1 - t0)) - (1 - share) * curve(t0) - share * curve(t1))
# A node is known by its share of each vertex.
lattice = np.rint(weights * p).astype(np.int64)
keys = np.sort(np.where(lattice > 0, corners[:, None, :] * 32 + lattice, 0), axis=2) @ [1 << 40, 1 << 20, 1]
_, unique, cells = np.unique(keys, return_index=True, return_inverse=True)
z = z.ravel()[unique] - center
element = ufl.VectorElement("Lagrange", "triangle", p, variant="equispaced")
domain = mesh.create_mesh(MPI.COMM_SELF, cells.reshape(len(corners), -1), np.c_[z.real, z.imag], ufl.Mesh(element), mesh.GhostMode.none)

V = fem.FunctionSpace(domain, ("Lagrange", p))
original = np.array(domain.topology.original_cell_index)
tags = mesh.meshtags(domain, 2, np.arange(len(corners), dtype=np.int32), in_layer[original].astype(np.int32))
dx = ufl.Measure("dx", domain, subdomain_data=tags, metadata={"quadrature_degree": 2 * p})
k2, stretch, inner = (fem.Constant(domain, PETSc.ScalarType(c)) for c in (k * k, (re + 1j * im) / (k * D), R))
x, u, v = ufl.SpatialCoordinate(domain), ufl.TrialFunction(V), ufl.TestFunction(V)
r = ufl.sqrt(x[0] ** 2 + x[1] ** 2)
s = (inner + stretch * (r - inner)) / r
e = ufl.outer(x, x) / r ** 2
C = s / stretch * e + stretch / s * (ufl.Identity(2) - e)
a = (ufl.inner(ufl.grad(u), ufl.grad(v)) - k2 * ufl.inner(u, v)) * dx(0)
a += (ufl.inner(C * ufl.grad(u), ufl.grad(v)) - k2 * s * stretch * ufl.inner(u, v)) * dx(1)
a = fem.form(a, jit_params={"cffi_extra_compile_args": ["-O3", "-march=native", "-fcx-limited-range", "-g0"]})

soft = fem.locate_dofs_topological(V, 1, mesh.locate_entities_boundary(domain, 1, lambda x: np.hypot(x[0], x[1]) < R))
g, uh = fem.Function(V), fem.Function(V)
g.interpolate(lambda x: -np.exp(1j * k * (x[0] + center)), np.flatnonzero((corners[original] < first[1]).any(1)).astype(np.int32))
A = fem.petsc.assemble_matrix(a)
A.assemble()
b = A.createVecLeft()
A.zeroRowsColumns(soft, 1.0, g.vector, b)
A.setOption(PETSc.Mat.Option.SYMMETRIC, True)
PETSc.Options()["mat_mumps_icntl_7"] = 0  # AMD
ksp = PETSc.KSP().create(domain.comm)
ksp.setOperators(A)
ksp.setType("preonly")
ksp.getPC().setType("cholesky")
ksp.getPC().setFactorSolverType("mumps")
ksp.solve(b, uh.vector)

# The far field, from the Fourier series of u on the PML's inner circle: Gauss points on each arc between its vertices.
gauss, measure = np.polynomial.legendre.leggauss(2 * p)
arcs = len(knots[1]) - 1
angles = (2 * np.pi / arcs * (np.arange(arcs)[:, None] + (1 + gauss) / 2)).ravel()
on_circle = np.isin(corners[original], np.arange(first[1], first[2])) & ~in_layer[original, None]
owner = np.zeros(arcs, dtype=np.int32)
for cell in np.flatnonzero(on_circle.sum(1) == 2):
    low, high = np.sort(corners[original[cell]][on_circle[cell]]) - first[1]
    owner[low if high == low + 1 else high] = cell
trace = uh.eval(R * np.c_[np.cos(angles), np.sin(angles), 0 * angles], np.repeat(owner, 2 * p)).ravel()
n = np.arange(-int(k * R + 25), int(k * R + 26))
modes = np.exp(-1j * np.outer(n, angles)) @ (trace * np.tile(measure, arcs)) / (2 * arcs)
out = np.radians(np.arange(360))
far = np.exp(1j * np.outer(out, n)) @ (modes * (-1j) ** n / hankel1(n, k * R))
far *= np.sqrt(2 / (np.pi * k)) * np.exp(-0.25j * np.pi - 1j * k * center * np.cos(out))
print("dofs", len(uh.x.array))
for value in far:
    print("value", value.real, value.imag)
