"""From any input file to a scenario."""

import csv
from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from plrp_core.errors import InputError
from plrp_core.io.benchmarks.detect import benchmark_format
from plrp_core.io.files import Source, open_source
from plrp_core.io.plan_file import decode_plan
from plrp_core.io.spelled_settings import with_changes
from plrp_core.model.places import Customer, Depot
from plrp_core.model.scenario import Scenario
from plrp_core.model.settings import PRESETS


def read(
    source: Source,
    *,
    depots: Source | None = None,
    preset: str | None = None,
    settings: Mapping[str, object] | None = None,
) -> Scenario:
    """Read a customer table, a benchmark file or a plan file, from a path or (name, bytes)."""
    file = open_source(source)
    text = file.content.decode("utf-8-sig", errors="replace")
    if text.startswith("{"):
        scenario = decode_plan(file.content, file.name).scenario
    elif benchmark := benchmark_format(text):
        scenario = replace(benchmark.read(text, file.name), name=PurePath(file.name).stem)
    else:
        customers = tuple(Customer(**row) for row in _rows(file))
        sites = tuple(Depot(**row) for row in _rows(depots)) if depots else ()
        scenario = Scenario(customers, sites, name=PurePath(file.name).stem)
    base = PRESETS[preset] if preset else scenario.settings
    return replace(scenario, settings=with_changes(base, settings or {}))


def _rows(source: Source) -> list[dict[str, Any]]:
    file = open_source(source)
    try:
        rows = list(csv.DictReader(file.content.decode("utf-8-sig").splitlines()))
        texts = ("id", "name", "status")
        return [{k: v if k in texts else float(v) for k, v in row.items() if v} for row in rows]
    except (ValueError, TypeError, csv.Error) as error:
        raise InputError(f"{file.name}: {error}") from error
