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

    return Field(material_names=answer["material_names"], **{n: array(answer[n]) for n in ARRAYS})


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
        return Field(material_names=names, **{name: found[name][()] for name in ARRAYS})
