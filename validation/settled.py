"""The default mesh's stress extremes and wear rates, against a mesh twice as fine."""

import random
import statistics
from pathlib import Path

from random_cases import document, random_honed_case
from timing import once, ours
from trends import value

# The mesh's sizes were chosen on seeds below 200, so these test it.
SEEDS = range(200, 214)
STRESSES = [
    "stress.substrate.tension",
    "stress.substrate.von_mises",
    "stress.coating.in_plane_min",
    "stress.coating.in_plane_max",
    "stress.coating.interface_shear",
    "stress.coating.interface_pressure",
    "stress.coating.interface_tension",
]
RATES = ["wear.relative_rate"]


def settled() -> None:
    """stress and wear of 14 random honed cases: against twice the mesh, and on 2 ranks"""
    pairs: dict[str, list[tuple[float, float]]] = {name: [] for name in STRESSES + RATES}
    between_ranks = 0.0
    path = Path("honed.toml")
    for seed in SEEDS:
        case = random_honed_case(random.Random(seed))
        path.write_text(document(case | {"stress": {}, "wear": {}, "output": {"report": False}}))
        default = once(ours(path, summary=True)).output
        shared = once(ours(path, summary=True, ranks=2)).output
        fine = once(ours(path, {"mesh.refine": 2}, summary=True, ranks=2)).output
        for name, found in pairs.items():
            if case["coating"] or ".coating." not in name:
                found.append((value(default, name), value(fine, name)))
        tension = STRESSES[0]
        between_ranks = max(between_ranks, abs(value(default, tension) - value(shared, tension)))
    for name, found in pairs.items():
        target = 0.05 if name in RATES else 0.1
        errors = [abs(coarse / fine - 1) for coarse, fine in found]
        misses = [pair for pair, error in zip(found, errors) if error > target]
        print(
            f"{name}: median {statistics.median(errors):.1%}, worst {max(errors):.1%}; "
            f"{len(misses)} of {len(found)} over {target:.0%}",
            *(f"({coarse:.4g} against {fine:.4g})" for coarse, fine in misses),
        )
    print(f"the substrate's tension on 1 and 2 ranks differs by at most {between_ranks:.2g} MPa")
