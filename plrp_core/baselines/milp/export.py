"""The model as a file for another solver."""

import errno
import os
from pathlib import Path

import highspy
import numpy as np

from plrp_core.baselines.milp.model import Model, count_arcs
from plrp_core.baselines.solver.worker import load, quiet_highs
from plrp_core.diagnosis.refusal import require_possible
from plrp_core.errors import InputError, PlrpError
from plrp_core.io.files import PathLike, require_writable, temporary_folder, write_atomically
from plrp_core.language import english
from plrp_core.model.scenario import Scenario

COMMENT_MARKS = {".lp": "\\", ".mps": "*"}
"""By the suffix of each format."""
MOST_ARCS = 1_500_000


def write_model(scenario: Scenario, path: PathLike, credit: str = "") -> tuple[int, int]:
    """Write LP or MPS, as the path's suffix says. Counts the variables and constraints."""
    suffix = Path(path).suffix.lower()
    if suffix not in COMMENT_MARKS:
        raise InputError(
            "Cannot write {path}: a model's name ends in .lp or .mps.", path=os.fspath(path)
        )
    require_writable(path)
    require_possible(scenario)
    if (arcs := count_arcs(scenario)) > MOST_ARCS:
        raise InputError(
            "A model file holds at most {most_arcs:,} arc variables, which is about 75 "
            "customers over a week; this scenario needs {arcs:,}.",
            most_arcs=MOST_ARCS,
            arcs=arcs,
        )
    model = Model(scenario)
    program, builder = model.program, model.week.builder
    # Terms may cancel out, and the LP format has no way to write a constraint without any.
    rows = np.unique(program.matrix.indices)
    program = program._replace(
        matrix=program.matrix[rows], least=program.least[rows], most=program.most[rows]
    )
    named = load(**program.arrays())
    named.col_names_ = builder.variable_names
    named.row_names_ = [builder.constraint_names[row] for row in rows]
    highs = quiet_highs()
    with temporary_folder() as folder:
        draft = folder / f"model{suffix}"
        if highspy.HighsStatus.kError in (highs.passModel(named), highs.writeModel(str(draft))):
            raise PlrpError(
                "HiGHS could not write the model, so {path} is unchanged.", path=os.fspath(path)
            )
        content = draft.read_bytes()
        if not content.rstrip().endswith((b"\nend", b"\nENDATA")):
            # HiGHS does not notice a full disk.
            raise OSError(errno.EIO, english("it was cut short"))
    heading = credit and f"{COMMENT_MARKS[suffix]} {credit}\n"
    write_atomically(path, heading.encode() + content)
    return named.num_col_, named.num_row_
