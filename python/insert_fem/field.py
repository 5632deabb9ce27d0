"""A temperature field with its mesh."""

from __future__ import annotations

import base64
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .errors import InputError, optional_module

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, eq=False, repr=False)
class Field:
    """The arrays of VTK's unstructured grid. Cell i has the points
    `connectivity[offsets[i]:offsets[i + 1]]`, in VTK's order."""

    points: NDArray[np.float64]  # mm, a row of x, y and z for each
    temperature: NDArray[np.float64]  # C, at each point
    connectivity: NDArray[np.int64]
    offsets: NDArray[np.int64]
    types: NDArray[np.uint8]  # 24, a quadratic tetrahedron; older results have wedges, 26, too
    heat_flux: NDArray[np.float32]  # W/m2, a row for each cell
    layer: NDArray[np.int32]  # of each cell, from 1; 0 below the coating
    body: NDArray[np.int32]  # insert 0, shim 1, holder 2
    material: NDArray[np.int32]  # an index into material_names
    material_names: list[str]
    # With [stress], and NaN in shim and holder:
    displacement: NDArray[np.float32] | None = None  # mm, a row for each point
    stress: NDArray[np.float32] | None = None  # MPa, for each cell: xx, yy, zz, xy, yz, xz
    von_mises: NDArray[np.float32] | None = None  # MPa, of each cell
    largest_principal: NDArray[np.float32] | None = None  # MPa, of each cell
    stress_range: NDArray[np.float32] | None = None  # MPa, of each cell, in an interrupted cut
    # With [wear]:
    wear_rate: NDArray[np.float32] | None = None  # at each point, as a share of the highest
    worn_depth: NDArray[np.float32] | None = None  # um, at each point as the life ends
    bare_material: NDArray[np.int32] | None = None  # likewise; an index into material_names

    def __repr__(self) -> str:
        return (
            f"<Field of {len(self.points)} points and {len(self.types)} cells, "
            f"{self.temperature.min():.1f} to {self.temperature.max():.1f} C>"
        )


ARRAYS = [field.name for field in fields(Field) if field.name != "material_names"]


def decode_field(answer: dict[str, Any]) -> Field:
    numpy = optional_module("numpy", "a field")

    def array(entry: dict[str, Any]) -> Any:
        data = bytearray(base64.b64decode(entry["data"]))
        return numpy.frombuffer(data, entry["type"]).reshape(entry["shape"])

    arrays = {name: array(answer[name]) for name in ARRAYS if name in answer}
    return Field(material_names=answer["material_names"], **arrays)


def read_field(path: Path) -> Field:
    with optional_module("h5py", "a stored field").File(path, "r") as file:
        if "VTKHDF" not in file:
            raise InputError(f"{path} holds no field")
        grid = file["VTKHDF"]
        found = {
            name.lower(): item
            for group in (grid, grid["PointData"], grid["CellData"])
            for name, item in group.items()
        }
        names = list(map(str, found["material"].attrs["names"]))
        return Field(
            material_names=names, **{name: found[name][()] for name in ARRAYS if name in found}
        )
