"""Solves a mesh that insert-fem exported with CalculiX, which shares no code with it.

The contact is integrated here afresh, by sampling each triangle. Lengths are in mm.
"""

import math
import subprocess
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import gmsh
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Cells = NDArray[np.int64]
Contact = Callable[[Array, Array], NDArray[np.bool_]]

# From Gmsh's order of nodes. CalculiX's wedge has no nodes in the middle of its sides.
TET_ORDER = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]
WEDGE_ORDER = [0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11]
TET_FACES = [(0, 1, 2), (0, 3, 1), (1, 3, 2), (2, 3, 0)]


@dataclass
class Answer:
    contact_mean: float
    peak: float


def nose_contact(
    length: float, radius: float = 0.8, corner: float = 80, approach: float = 93, depth: float = 1
) -> Contact:
    """The points of the face within `length` of the engaged edge, along the chip's flow."""
    kappa = math.radians(approach)
    centre = np.array([radius / math.tan(math.radians(corner / 2)), radius])
    tip = centre - radius * np.array([math.sin(kappa), math.cos(kappa)])
    end = np.array([centre[0] + (depth - radius * (1 - math.cos(kappa))) / math.sin(kappa), 0])
    chord = (end - tip) / np.linalg.norm(end - tip)

    def holds(x: Array, y: Array) -> NDArray[np.bool_]:
        across = (x - tip[0]) * chord[0] + (y - tip[1]) * chord[1]
        back_x, back_y = x + length * chord[1], y - length * chord[0]
        in_line = (back_x - tip[0]) * -chord[1] + (back_y - tip[1]) * chord[0] < 0
        off_face = np.where(
            back_x > centre[0],
            back_y < 0,
            in_line & (np.hypot(back_x - centre[0], back_y - centre[1]) > radius),
        )
        return np.asarray((across > 0) & (across < np.linalg.norm(end - tip)) & off_face)

    return holds


def read_groups(path: Path) -> tuple[Array, dict[str, Cells]]:
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.open(str(path))
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    groups = {}
    for dimension, tag in gmsh.model.getPhysicalGroups():
        blocks = [
            gmsh.model.mesh.getElements(dimension, entity)
            for entity in gmsh.model.getEntitiesForPhysicalGroup(dimension, tag)
        ]
        groups[gmsh.model.getPhysicalName(dimension, tag)] = np.vstack(
            [nodes[0].reshape(len(cells[0]), -1) for _, cells, nodes in blocks]
        ).astype(np.int64)
    gmsh.finalize()
    return points, groups


def sample_triangles(
    points: Array, triangles: Cells, steps: int = 60
) -> Iterator[tuple[Cells, Array, Array, Array, Array]]:
    """For each triangle near the corner: its nodes, and the samples' shapes, x, y and areas."""
    samples = [
        ((i + third) / steps, (j + third) / steps)
        for third in (1 / 3, 2 / 3)
        for i in range(steps)
        for j in range(steps - i - (third > 0.5))
    ]
    b, c = np.array(samples).T
    a, zero = 1 - b - c, 0 * b
    shape = np.array(
        [a * (2 * a - 1), b * (2 * b - 1), c * (2 * c - 1), 4 * a * b, 4 * b * c, 4 * c * a]
    )
    along_b = np.array([1 - 4 * a, 4 * b - 1, zero, 4 * (a - b), 4 * c, -4 * c])
    along_c = np.array([1 - 4 * a, zero, 4 * c - 1, -4 * b, 4 * b, 4 * (a - c)])
    for nodes in triangles[np.linalg.norm(points[triangles], axis=2).min(axis=1) < 2.5]:
        x, y = points[nodes, 0], points[nodes, 1]
        area = abs((x @ along_b) * (y @ along_c) - (x @ along_c) * (y @ along_b))
        yield nodes, shape, x @ shape, y @ shape, area


def contact_shares(points: Array, triangles: Cells, contact: Contact) -> Array:
    """Each node's share of an even flux."""
    shares = np.zeros(len(points))
    for nodes, shape, x, y, area in sample_triangles(points, triangles):
        shares[nodes] += shape @ (area * contact(x, y))
    return np.asarray(shares / shares.sum())


def rows(items: Iterable[Iterable[object]]) -> str:
    return "".join(",".join(map(str, item)) + "\n" for item in items)


def write_deck(
    path: Path,
    points: Array,
    bodies: Sequence[Cells],
    conductivities: Sequence[float],
    film: float,
    loads: Array,
) -> None:
    """The first body is tetrahedra, whose lowest faces get the film; the rest are prisms."""
    bodies = [cells[:, WEDGE_ORDER if index else TET_ORDER] for index, cells in enumerate(bodies)]
    used = np.unique(np.concatenate([cells.ravel() for cells in bodies]))
    text = "*NODE,NSET=NALL\n" + rows([n, *(f"{v:.12g}" for v in points[n])] for n in used)
    first = 1
    for index, (cells, conductivity) in enumerate(zip(bodies, conductivities)):
        text += f"*ELEMENT,TYPE={'C3D15' if index else 'C3D10'},ELSET=B{index}\n"
        text += rows([first + i, *nodes] for i, nodes in enumerate(cells))
        text += f"*MATERIAL,NAME=M{index}\n*CONDUCTIVITY\n{conductivity / 1e3}\n"
        text += f"*SOLID SECTION,ELSET=B{index},MATERIAL=M{index}\n"
        first += len(cells)
    lowest = points[bodies[0][:, :4], 2] < points[bodies[0], 2].min() + 1e-6
    text += (
        "*INITIAL CONDITIONS,TYPE=TEMPERATURE\nNALL,0\n*STEP\n*HEAT TRANSFER,STEADY STATE\n1,1\n"
    )
    text += "*FILM\n" + rows(
        [cell + 1, f"F{face + 1}", 0, film / 1e6]
        for face, corners in enumerate(TET_FACES)
        for cell in np.flatnonzero(lowest[:, corners].all(axis=1))
    )
    text += "*CFLUX\n" + rows([n, 11, f"{loads[n]:.10g}"] for n in np.flatnonzero(loads))
    path.write_text(text + "*NODE PRINT,NSET=NALL\nNT\n*END STEP\n")


def run_deck(path: Path, nodes: int) -> Array:
    subprocess.run(["ccx", path.stem], cwd=path.parent, check=True, capture_output=True)
    printed = np.loadtxt(path.with_suffix(".dat"), skiprows=3)
    rise = np.zeros(nodes)
    rise[printed[:, 0].astype(int)] = printed[:, 1]
    return rise


def solve_export(
    mesh: Path, conductivities: Sequence[float], film: float, power: float, contact: Contact
) -> Answer:
    points, groups = read_groups(mesh)
    # A contact is a footprint on the substrate. Each node of a coating follows the one under it.
    feet = np.unique(groups["substrate"])
    footprint = points[feet[np.searchsorted(feet, np.arange(len(points)), side="right") - 1]]
    shares = contact_shares(footprint, groups["rake"], contact)
    bodies = [groups["substrate"], *(groups[f"layer_{i}"] for i in range(1, len(conductivities)))]
    deck = mesh.with_suffix(".inp")
    write_deck(deck, points, bodies, conductivities, film, power * shares)
    rise = run_deck(deck, len(points))
    return Answer(float(shares @ rise), float(rise.max()))
