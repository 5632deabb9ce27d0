"""Exact series for a square plate with insulated flanks and a film underneath. SI units."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Plate:
    side: float = 12.7e-3
    thickness: float = 4.76e-3
    conductivity: float = 27.2
    film: float = 1e4


def cosine_terms(plate: Plate, length: float, count: int) -> tuple[Array, Array]:
    """The mean of each cosine over a source at the corner, and its weight in that source."""
    order = np.arange(count)
    mean = np.sinc(order * length / plate.side)
    return mean, np.where(order == 0, 1, 2) * mean / plate.side


def rake_source(
    plate: Plate,
    layers: Sequence[tuple[float, float]],
    width: float,
    length: float,
    count: int = 2000,
) -> tuple[float, float]:
    """Mean and corner rise for 1 W on a corner of the top. Layers are (thickness, conductivity)."""
    order = np.arange(count)
    wave = np.maximum(np.pi * np.hypot(order[:, None], order) / plate.side, 1e-9)
    impedance = np.full_like(wave, 1 / plate.film)
    for thickness, conductivity in [(plate.thickness, plate.conductivity), *layers]:
        damping, stiffness = np.tanh(wave * thickness), conductivity * wave
        impedance = (impedance + damping / stiffness) / (1 + impedance * stiffness * damping)
    mean_x, weight_x = cosine_terms(plate, width, count)
    mean_y, weight_y = cosine_terms(plate, length, count)
    # Under a thin insulating layer the corner's sum rings; a smooth cut-off settles it.
    window = np.exp(-20 * (order / count) ** 6)
    return (
        float((weight_x * mean_x) @ impedance @ (weight_y * mean_y)),
        float((weight_x * window) @ impedance @ (weight_y * window)),
    )


def flank_source(plate: Plate, width: float, height: float, count: int = 2000) -> float:
    """Mean rise for 1 W on the top corner of a flank of the bare plate."""
    biot = plate.film * plate.thickness / plate.conductivity
    order = np.arange(count)
    root = np.pi * (order + 0.25)
    for _ in range(200):  # of root * tan(root) = biot
        root = (root + np.pi * order + np.arctan(biot / root)) / 2
    mean_z = np.sinc(root * height / plate.thickness / np.pi)
    weight_z = 2 * mean_z / (plate.thickness * (1 + np.sin(2 * root) / (2 * root)))
    mean_x, weight_x = cosine_terms(plate, width, count)
    wave = np.hypot(np.pi * order[:, None] / plate.side, root / plate.thickness)
    impedance = 1 / (plate.conductivity * wave * np.tanh(wave * plate.side))
    return float((weight_x * mean_x) @ impedance @ (weight_z * mean_z))
