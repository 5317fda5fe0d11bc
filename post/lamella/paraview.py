"""A run's frames as VTK XML files, with the .pvd lists that ParaView opens as time series."""

import base64
import zlib
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from .run_view import ABSENT, BOND_FIELDS, BROKEN, RunView
from .solid_view import SolidView

FRAME_FOLDER = "frames"
CELL_TYPES = {2: 3, 4: 9, 9: 28}  # VTK_LINE, VTK_QUAD and VTK_BIQUADRATIC_QUAD, by their count of nodes
Arrays = dict[str, NDArray[Any]]


@dataclass
class Grid:
    points: NDArray[Any]
    cells: NDArray[Any]
    point_data: Arrays
    cell_data: Arrays = field(default_factory=dict)


def add_arrays(parent: ElementTree.Element, tag: str, arrays: Arrays) -> None:
    group = ElementTree.SubElement(parent, tag)
    for name, values in arrays.items():
        raw = values.astype(values.dtype.newbyteorder("<")).tobytes()
        packed = zlib.compress(raw, 1)
        header = np.array([1, len(raw), len(raw), len(packed)] if raw else [0, 0, 0], "<u4").tobytes()
        attributes = {
            "Name": name,
            "type": values.dtype.name.capitalize().replace("Uint", "UInt"),
            "NumberOfComponents": str(values.shape[1] if values.ndim > 1 else 1),
            "NumberOfTuples": str(len(values)),
            "format": "binary",
        }
        array = ElementTree.SubElement(group, "DataArray", attributes)
        array.text = (base64.b64encode(header) + base64.b64encode(packed if raw else b"")).decode()


def write_xml(root: ElementTree.Element, path: Path) -> None:
    ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def write_grid(grid: Grid, facts: Arrays, path: Path) -> None:
    root = ElementTree.Element("VTKFile", type="UnstructuredGrid", version="0.1", byte_order="LittleEndian")
    root.set("compressor", "vtkZLibDataCompressor")
    body = ElementTree.SubElement(root, "UnstructuredGrid")
    add_arrays(body, "FieldData", facts)
    count, corners = grid.cells.shape
    piece = ElementTree.SubElement(
        body, "Piece", NumberOfPoints=str(len(grid.points)), NumberOfCells=str(count)
    )
    add_arrays(piece, "PointData", grid.point_data)
    add_arrays(piece, "CellData", grid.cell_data)
    add_arrays(piece, "Points", {"Points": grid.points})
    cells = {
        "connectivity": grid.cells.ravel().astype(np.int32),
        "offsets": corners * np.arange(1, count + 1, dtype=np.int32),
        "types": np.full(count, CELL_TYPES[corners], np.uint8),
    }
    add_arrays(piece, "Cells", cells)
    write_xml(root, path)


def displacements(run: RunView, frame: int, points: NDArray[Any]) -> NDArray[Any]:
    """For Warp By Vector: plane sections, straight between nodes, turning about mid-depth."""
    along, down, turn = (
        np.interp(points[:, 0], run.node_x, run.field(name)[frame])
        for name in ("axial_displacement_mm", "deflection_mm", "rotation_rad")
    )
    arm = points[:, 1] - run.depth / 2
    if run.result.case["beam"].get("geometry") == "corotational":
        down, turn = down + arm * (1 - np.cos(turn)), np.sin(turn)
    return np.column_stack([along + arm * turn, -down, np.zeros(len(points))]).astype(np.float32)


def side_grid(run: RunView, frame: int) -> Grid:
    """A cell for each fibre at each point, as long as the point's weight. Reinforcement lies in front."""
    edges, (bottom, top), owner = run.point_edges, run.fibre_strips, run.fibre_reinforcement
    fibre_count = len(owner)
    x, y = np.meshgrid(edges, np.concatenate([bottom, top]), indexing="ij")
    z = np.broadcast_to(np.tile(np.where(owner < 0, 0, run.depth / 200), 2), x.shape)
    points = np.column_stack([x.ravel(), y.ravel(), z.ravel()])
    condition = run.result.array("fibres/condition", frame)
    point, fibre = present = np.nonzero(condition != ABSENT)
    first = 2 * fibre_count * point + fibre
    cell_data = {
        "stress_MPa": run.result.array("fibres/stress", frame)[present],
        "strain": run.result.array("fibres/strain", frame)[present],
        "condition": condition[present],
        "damage": (condition[present] == BROKEN).astype(np.float32),
        "material": run.result.array("layout/fibre_material")[fibre],
        "reinforcement": owner[fibre],
    }
    cells = first[:, None] + fibre_count * np.array([0, 2, 3, 1])
    return Grid(points, cells, {"displacement_mm": displacements(run, frame, points)}, cell_data)


def mesh_grid(solid: SolidView, frame: int) -> Grid:
    """The solid's elements. Pieces that lie over the timber are in front; those not yet bonded absent."""
    fields = {name: values.astype(np.float32) for name, values in solid.nodal_fields(frame).items()}
    points = np.pad(solid.nodes, ((0, 0), (0, 1)))
    for part in solid.reinforcements:
        if not solid.on_face(part):
            points[solid.elements[solid.owner == part.index], 2] = solid.depth / 200 * (1 + part.index / 10)
    fields["displacement_mm"] = np.pad(
        solid.displacement(frame) * np.array([1, -1], np.float32), ((0, 0), (0, 1))
    )
    present = np.isfinite(fields["stress_along_MPa"][solid.elements[:, -1]])
    used, cells = np.unique(solid.elements[present], return_inverse=True)
    cell_data = {"region_kind": solid.kind, "material": solid.material, "reinforcement": solid.owner}
    return Grid(
        points[used],
        cells.reshape(-1, 9),
        {name: values[used] for name, values in fields.items()},
        {name: values[present] for name, values in cell_data.items()},
    )


def outline_grid(run: RunView, frame: int) -> Grid:
    """Without fibre fields: a cell of the whole depth for each point, with the section's forces."""
    x, y = np.meshgrid(run.point_edges, [0, run.depth], indexing="ij")
    points = np.column_stack([x.ravel(), y.ravel(), np.zeros(x.size)])
    cells = 2 * np.arange(len(run.point_x))[:, None] + np.array([0, 2, 3, 1])
    names = ("axial_force_N", "moment_Nmm", "shear_N", "curvature_per_mm")
    cell_data = {name: run.field(name)[frame] for name in names}
    return Grid(points, cells, {"displacement_mm": displacements(run, frame, points)}, cell_data)


def bond_grid(run: RunView, frame: int) -> Grid:
    """A line along each reinforcement, over the length where it is bonded or has been."""
    points, cells, values, count = [], [], [], 0
    for index, part in enumerate(run.reinforcements):
        inside = np.flatnonzero(run.along(part))
        first = count + np.flatnonzero(np.diff(run.point_x[inside]) > 0)
        count += len(inside)
        cells.append(np.column_stack([first, first + 1]))
        place = np.broadcast_arrays(run.point_x[inside], part.height, run.depth / 100)
        points.append(np.column_stack(place))
        fields = {name: run.bond_field(part, name)[frame, inside] for name in BOND_FIELDS}
        values.append({**fields, "reinforcement": np.full(len(inside), index, np.int32)})
    all_points = np.concatenate(points)
    point_data = {name: np.concatenate([each[name] for each in values]) for name in values[0]}
    point_data["displacement_mm"] = displacements(run, frame, all_points)
    return Grid(all_points, np.concatenate(cells), point_data)


def write_series(run: RunView, folder: Path) -> None:
    """ParaView's time must rise: it is seconds for a single dynamic stage, and otherwise the step."""
    (folder / FRAME_FOLDER).mkdir()
    rows = run.history.iloc[run.frame_steps]
    timed = [stage.dynamic for stage in run.stages] == [True] and rows["time_s"].is_unique
    times = rows["time_s"].tolist() if timed else run.frame_steps.tolist()
    facts = rows[["time_s", "load_N", "deflection_mm"]].assign(step=run.frame_steps)
    builders = {"beam": partial(side_grid if run.has_fibres else outline_grid, run)}
    if isinstance(run, SolidView) and run.has_stresses:
        builders["beam"] = partial(mesh_grid, run)
    if run.reinforcements:
        builders["bond"] = partial(bond_grid, run)
    for part, build in builders.items():
        root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
        collection = ElementTree.SubElement(root, "Collection")
        for frame, time in enumerate(times):
            name = f"{FRAME_FOLDER}/{part}_{frame:05}.vtu"
            values = {column: facts[column].to_numpy()[frame : frame + 1] for column in facts}
            write_grid(build(frame), values, folder / name)
            ElementTree.SubElement(collection, "DataSet", timestep=repr(time), file=name)
        write_xml(root, folder / f"{part}.pvd")
