"""The half of check-vtk.ts that runs VTK. It reads the list of cases from standard input."""
import json
import random
import sys

from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLRectilinearGridReader, vtkXMLUnstructuredGridReader

TOLERANCE = 1e-12


def polynomial(degree, x, y, z):
    return (0.1 + 0.3 * x - 0.4 * y + 0.5 * z) ** degree + (0.2 * x + 0.3 * y - 0.4 * z) ** degree


def locate(cell, parametric):
    """The place of a parametric point, and the weight of each node there."""
    place, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
    cell.EvaluateLocation(reference(0), parametric, place, weights)
    return place, weights


def is_right_handed(cell):
    origin = locate(cell, [0.25] * 3)[0]
    axes = [[0, 0, 1]] * 3
    for axis in range(cell.GetCellDimension()):
        end = locate(cell, [0.26 if own == axis else 0.25 for own in range(3)])[0]
        axes[axis] = [to - start for to, start in zip(end, origin)]
    a, b, c = axes
    return sum(a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]) for i in range(3)) > 0


def largest_error(case):
    is_mesh = case["file"].endswith(".vtu")
    reader = vtkXMLUnstructuredGridReader() if is_mesh else vtkXMLRectilinearGridReader()
    reader.SetFileName(case["file"])
    reader.Update()
    grid = reader.GetOutput()
    assert grid.GetNumberOfCells() == case["cells"]
    assert grid.GetFieldData().GetArray("TimeValue").GetValue(0) == 0.1
    numbers = [grid.GetFieldData().GetArray("region " + name).GetValue(0) for name in case.get("regions", [])]
    errors = []
    for index in range(case["cells"]):
        cell = grid.GetCell(index)
        dimension = cell.GetCellDimension()
        assert not is_mesh or grid.GetCellData().GetArray("region").GetValue(index) in (numbers or [0])
        assert dimension == 1 or is_right_handed(cell)
        for _ in range(3):
            place, weights = locate(cell, [random.random() / dimension if axis < dimension else 0 for axis in range(3)])
            exact = polynomial(case["degree"], *place)
            for name, expected in {case["field"]: exact, "w_re": exact, "w_im": -2 * exact, "jump": index}.items():
                array = grid.GetPointData().GetArray(name)
                if name == "jump" and array is None:
                    continue
                value = sum(weight * array.GetValue(cell.GetPointId(node)) for node, weight in enumerate(weights))
                errors.append(abs(value - expected) / max(1, abs(expected)))
    return max(errors, key=lambda error: error if error == error else float("inf"))


random.seed(1)
cases = json.load(sys.stdin.buffer)
failed = 0
for case in cases:
    error = largest_error(case)
    failed += not error < TOLERANCE
    print(f"{case['name']:36}{error:9.1e}{'' if error < TOLERANCE else '  FAILED'}")
print(f"{len(cases) - failed} passed, {failed} failed")
sys.exit(1 if failed else 0)
