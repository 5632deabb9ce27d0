"""The stress of a result folder, solved again by CalculiX on the exported mesh.

Only the mesh and the temperatures are taken over. The chip's pressure and friction are integrated
here afresh, and the residual stress is an initial stress. Lengths are in mm, and stresses in MPa.
"""

import math
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np
from scipy.spatial import cKDTree

from calculix import TET_ORDER, WEDGE_ORDER, Array, Cells, read_groups, rows, sample_triangles


@dataclass
class Solid:
    modulus: float
    poisson_ratio: float
    expansion: float
    residual: float = 0


@dataclass
class Chip:
    """On the corner of a CNMG120408 at 93 degrees and 1 mm of depth."""

    length: float
    normal: float
    friction: float

    def locate(self, x: Array, y: Array) -> tuple[Array, Array]:
        """The share of the contact's length at each point, 1 off it; and the way of the flow."""
        radius, kappa = 0.8, math.radians(93)
        centre = np.array([radius / math.tan(math.radians(40)), radius])
        tip = centre - radius * np.array([math.sin(kappa), math.cos(kappa)])
        end = np.array([centre[0] + (1 - radius * (1 - math.cos(kappa))) / math.sin(kappa), 0])
        chord = (end - tip) / np.linalg.norm(end - tip)
        flow = np.array([-chord[1], chord[0]])
        across = (x - tip[0]) * chord[0] + (y - tip[1]) * chord[1]
        # Back along the flow, to the straight edge or else to the arc.
        straight = y / flow[1]
        ahead = (x - centre[0]) * flow[0] + (y - centre[1]) * flow[1]
        aside = (x - centre[0]) * flow[1] - (y - centre[1]) * flow[0]
        arc = ahead + np.sqrt(np.maximum(radius**2 - aside**2, 0))
        path = np.where(x - straight * flow[0] > centre[0], straight, arc)
        inside = (across > 0) & (across < np.linalg.norm(end - tip))
        return np.where(inside, np.clip(path / self.length, 0, 1), 1), flow


def chip_loads(footprint: Array, triangles: Cells, chip: Chip) -> Array:
    pressure, friction = np.zeros((2, len(footprint)))
    for nodes, shape, x, y, area in sample_triangles(footprint, triangles):
        share, flow = chip.locate(x, y)
        pressure[nodes] += shape @ (area * (1 - share) ** 2)
        friction[nodes] += shape @ (area * np.minimum(4 * (1 - share) ** 2, 1))
    return np.outer(friction / friction.sum(), [*(chip.friction * flow), 0]) - np.outer(
        pressure / pressure.sum(), [0, 0, chip.normal]
    )


def balance_on_seat(points: Array, seat: Cells, loads: Array) -> None:
    """A quadratic triangle's area is carried by its middle nodes."""
    sides = points[seat[:, 1:3]] - points[seat[:, :1]]
    areas = np.zeros(len(points))
    np.add.at(areas, seat[:, 3:], np.abs(np.cross(sides[:, 0], sides[:, 1])[:, 2:]))
    areas /= areas.sum()
    arms = points - areas @ points
    turns = np.cross([0, 0, 1], arms)
    moment = (turns * loads).sum() / (areas @ (turns**2).sum(axis=1))
    loads -= areas[:, None] * (loads.sum(axis=0) * [1, 1, 0] + moment * turns)


def initial_stress(points: Array, cells: Cells, first: int, residual: float) -> str:
    normals = np.cross(*(points[cells[:, i]] - points[cells[:, 0]] for i in (1, 2)))
    normals /= np.linalg.norm(normals, axis=1)[:, None]
    tensors = residual * (np.eye(3) - normals[:, :, None] * normals[:, None, :])
    parts = tensors[:, [0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]].round(6)
    return rows([first + i, point, *row] for i, row in enumerate(parts) for point in range(1, 10))


def model_text(points: Array, bodies: Sequence[Cells], solids: Sequence[Solid]) -> str:
    used = np.unique(np.concatenate([cells.ravel() for cells in bodies]))
    text = "*NODE,NSET=NALL\n" + rows([n, *(f"{v:.12g}" for v in points[n])] for n in used)
    first, stresses = 1, ""
    for index, (cells, solid) in enumerate(zip(bodies, solids)):
        text += f"*ELEMENT,TYPE={'C3D15' if index else 'C3D10'},ELSET=B{index}\n"
        text += rows([first + i, *nodes] for i, nodes in enumerate(cells))
        text += f"*MATERIAL,NAME=M{index}\n*ELASTIC\n{solid.modulus},{solid.poisson_ratio}\n"
        text += f"*EXPANSION,ZERO=20\n{solid.expansion}\n"
        text += f"*SOLID SECTION,ELSET=B{index},MATERIAL=M{index}\n"
        stresses += initial_stress(points, cells, first, solid.residual) if index else ""
        first += len(cells)
    text += f"*ELSET,ELSET=EALL,GENERATE\n1,{first - 1}\n"
    text += "*INITIAL CONDITIONS,TYPE=TEMPERATURE\nNALL,20\n"
    return text + "*INITIAL CONDITIONS,TYPE=STRESS\n" + stresses


def step_text(points: Array, seat: Cells, heat: dict[int, float], loads: Array) -> str:
    held = np.unique(seat)
    left, right = held[points[held, 0].argmin()], held[points[held, 0].argmax()]
    text = "*STEP\n*STATIC\n*BOUNDARY\n" + rows([n, 3, 3] for n in held)
    text += rows([[left, 1, 2], [right, 2, 2]])
    text += "*TEMPERATURE\n" + rows([n, f"{value:.8g}"] for n, value in heat.items())
    text += "*CLOAD\n" + rows([n, i + 1, f"{loads[n, i]:.8g}"] for n, i in np.argwhere(loads))
    return text + "*EL PRINT,ELSET=EALL\nS\n*END STEP\n"


def solve_folder(folder: Path, solids: Sequence[Solid], chip: Chip) -> list[tuple[Array, Array]]:
    """For the substrate and each layer, each cell's stress: ours, and CalculiX's."""
    points, groups = read_groups(folder / "mesh.msh")
    with h5py.File(folder / "result.hdf") as file:
        places, temperature, layer, ours = (
            file["VTKHDF/" + name][()]
            for name in ("Points", "PointData/temperature", "CellData/layer", "CellData/stress")
        )
    bodies = [groups["substrate"][:, TET_ORDER]]
    bodies += [groups[f"layer_{i}"][:, WEDGE_ORDER] for i in range(1, len(solids))]
    used = np.unique(np.concatenate([cells.ravel() for cells in bodies]))
    heat = dict(zip(used, temperature[cKDTree(places).query(points[used])[1]]))
    feet = np.unique(groups["substrate"])
    footprint = points[feet[np.searchsorted(feet, np.arange(len(points)), side="right") - 1]]
    loads = chip_loads(footprint, groups["rake"], chip)
    balance_on_seat(points, groups["seat"], loads)

    deck = folder / "stress.inp"
    deck.write_text(
        model_text(points, bodies, solids) + step_text(points, groups["seat"], heat, loads)
    )
    subprocess.run(["ccx", deck.stem], cwd=folder, check=True, capture_output=True)
    printed = np.loadtxt(deck.with_suffix(".dat"), skiprows=3, usecols=range(2, 8))
    printed = printed[:, [0, 1, 2, 3, 5, 4]]
    pairs = []
    for index, cells in enumerate(bodies):
        # A wedge's nine points lie on three levels, and we write it as three tetrahedra.
        weights = np.repeat([5, 8, 5], 3) / 54 if index else np.full(4, 0.25)
        theirs, printed = np.split(printed, [len(cells) * len(weights)])
        theirs = np.einsum("p,cps->cs", weights, theirs.reshape(len(cells), -1, 6))
        pairs.append((ours[layer == index][:: 3 if index else 1], theirs))
    return pairs
