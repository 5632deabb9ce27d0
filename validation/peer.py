"""The layered plate as a competent script solves it: Gmsh, then FEniCSx or CalculiX.

Usage: peer.py fenicsx|calculix REFINE LAYERS [--solver NAME] [--points N]
Prints the unknowns, contact mean and peak of the last point as JSON.

The contact is imprinted and the mesh graded around it. FEniCSx 0.5 cannot mix prisms with
tetrahedra, so each layer is one sheet of flat tetrahedra, extruded by Gmsh. Lengths are in mm.
"""

import argparse
import json
import tempfile
from pathlib import Path
from typing import Any

import gmsh
import numpy as np

SIDE, THICKNESS, WIDTH, CONDUCTIVITY, FILM = 12.7, 4.76, 1.0, 27.2, 1e4
LAYERS = [(5e-3, 20.0), (3e-3, 1.4), (2e-3, 29.0)]
SOLVERS: dict[str, dict[str, Any]] = {
    "cholmod": {
        "ksp_type": "preonly",
        "pc_type": "cholesky",
        "pc_factor_mat_solver_type": "cholmod",
    },
    "hypre": {
        "ksp_type": "cg",
        "ksp_rtol": 1e-6,
        "pc_type": "hypre",
        "pc_hypre_boomeramg_coarsen_type": "HMIS",
        "pc_hypre_boomeramg_interp_type": "ext+i",
        "pc_hypre_boomeramg_P_max": 4,
        "pc_hypre_boomeramg_strong_threshold": 0.5,
    },
    "gamg": {"ksp_type": "cg", "ksp_rtol": 1e-6, "pc_type": "gamg", "pc_gamg_threshold": 0.02},
}


def make_mesh(
    length: float, layers: list[tuple[float, float]], refine: float, prisms: bool
) -> None:
    gmsh.clear()
    occ = gmsh.model.occ
    occ.fragment(
        [(3, occ.addBox(0, 0, -THICKNESS, SIDE, SIDE, THICKNESS))],
        [(2, occ.addRectangle(0, 0, 0, WIDTH, length))],
    )
    height = 0.0
    for thickness, _ in layers:
        top = occ.getEntitiesInBoundingBox(-1, -1, height - 1e-4, 20, 20, height + 1e-4, 2)
        occ.extrude(top, 0, 0, thickness, [1], recombine=prisms)
        height += thickness
    occ.synchronize()
    field = gmsh.model.mesh.field
    field.setString(
        field.add("MathEval"),
        "F",
        f"Min(0.2 + 0.6 * Sqrt(Max(x - {WIDTH}, 0)^2 + "
        f"Max(y - {length}, 0)^2 + z^2), 3.8) / {refine}",
    )
    field.setAsBackgroundMesh(1)
    for name, value in (
        ("MeshSizeExtendFromBoundary", 0),
        ("MeshSizeFromPoints", 0),
        ("LcIntegrationPrecision", 1e-3),
    ):
        gmsh.option.setNumber(f"Mesh.{name}", value)
    gmsh.model.mesh.generate(3)


def elements(kind: int, size: int) -> Any:
    return gmsh.model.mesh.getElementsByType(kind)[1].reshape(-1, size).astype(np.int64)


def node_points() -> Any:
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    return points


def solve_fenicsx(length: float, layers: list[tuple[float, float]], solver: str) -> list[float]:
    import ufl
    from dolfinx import fem, mesh
    from mpi4py import MPI

    domain = mesh.create_mesh(
        MPI.COMM_SELF,
        elements(4, 4) - 1,
        node_points()[1:],
        ufl.Mesh(ufl.VectorElement("Lagrange", "tetrahedron", 1)),
    )
    tops = np.cumsum([0] + [thickness for thickness, _ in layers])
    conductivity = fem.Function(fem.FunctionSpace(domain, ("DG", 0)))
    centres = domain.geometry.x[domain.geometry.dofmap.array.reshape(-1, 4), 2].mean(axis=1)
    conductivity.x.array[:] = (
        np.array([CONDUCTIVITY] + [k for _, k in layers])[np.searchsorted(tops, centres)] / 1e3
    )
    groups = [
        mesh.locate_entities_boundary(domain, 2, lambda x: x[2] < 1e-7 - THICKNESS),
        mesh.locate_entities_boundary(
            domain,
            2,
            lambda x: (x[2] > tops[-1] - 1e-7) & (x[0] < WIDTH + 1e-7) & (x[1] < length + 1e-7),
        ),
    ]
    facets = np.concatenate(groups)
    order = np.argsort(facets)
    marks = np.repeat([1, 2], [len(group) for group in groups]).astype(np.int32)
    ds = ufl.Measure("ds", subdomain_data=mesh.meshtags(domain, 2, facets[order], marks[order]))
    space = fem.FunctionSpace(domain, ("Lagrange", 2))
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    problem = fem.petsc.LinearProblem(
        conductivity * ufl.inner(ufl.grad(u), ufl.grad(v)) * ufl.dx + FILM / 1e6 * u * v * ds(1),
        fem.Constant(domain, 1 / (WIDTH * length)) * v * ds(2),
        petsc_options=SOLVERS[solver],
    )
    rise = problem.solve().x.array
    assert problem.solver.getConvergedReason() > 0
    return [len(rise), float(problem.b.array @ rise), float(rise.max())]


def solve_calculix(length: float, layers: list[tuple[float, float]]) -> list[float]:
    import calculix

    gmsh.model.mesh.setOrder(2)
    points, prisms, triangles = node_points(), elements(13, 18), elements(9, 6)
    tops = np.cumsum([0] + [thickness for thickness, _ in layers])
    level = np.searchsorted(tops, points[prisms, 2].mean(axis=1))
    corners = points[triangles[:, :3]]
    heated = (corners[:, :, 2] > tops[-1] - 1e-7).all(axis=1) & (
        corners[:, :, :2].mean(axis=1) < [WIDTH, length]
    ).all(axis=1)
    areas = (
        np.linalg.norm(
            np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1
        )
        / 2
    )
    loads = np.zeros(len(points))
    np.add.at(loads, triangles[heated, 3:], areas[heated, None] / 3 / (WIDTH * length))
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder, "plate.inp")
        bodies = [elements(11, 10)] + [prisms[level == i + 1] for i in range(len(layers))]
        calculix.write_deck(
            deck, points, bodies, [CONDUCTIVITY] + [k for _, k in layers], FILM, loads
        )
        rise = calculix.run_deck(deck, len(points))
    return [int(np.count_nonzero(rise)), float(loads @ rise), float(rise.max())]


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("program", choices=["fenicsx", "calculix"])
    parser.add_argument("refine", type=float)
    parser.add_argument("layers", type=int)
    parser.add_argument("--solver", choices=SOLVERS, default="cholmod")
    parser.add_argument("--points", type=int, default=1, help="contact lengths, in one process")
    options = parser.parse_args()
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    layers, answer = LAYERS[: options.layers], []
    for length in np.linspace(1.3, 0.8, options.points)[::-1]:
        make_mesh(length, layers, options.refine, prisms=options.program == "calculix")
        answer = (
            solve_calculix(length, layers)
            if options.program == "calculix"
            else solve_fenicsx(length, layers, options.solver)
        )
    print(json.dumps(answer))


if __name__ == "__main__":
    main()
