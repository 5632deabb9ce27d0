"""Filice's buried thermocouple, with the cut in the middle of an edge and the insert in a holder."""

from pathlib import Path
from typing import Any

import numpy

from measured import Point, Solve, print_tables, rows_of
from random_cases import document

WALL = 3.0  # mm
EDGE = 12.7  # mm; the paper gives neither the insert's size nor the holder


def case(speed: float, feed: float, depths: list[float], half: bool) -> dict[str, Any]:
    """The program cuts at a corner. A cut in the middle of an edge is twice that of half the wall,
    at the corner of half the insert, with the plane between the halves insulated."""
    return {}
