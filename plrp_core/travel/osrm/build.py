"""Turning an OpenStreetMap extract into OSRM's graph, once, in the user's cache folder."""

import hashlib
import io
import os
import platform
import re
import subprocess
import sys
import tempfile
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import BinaryIO

from plrp_core.errors import InputError
from plrp_core.language import english
from plrp_core.travel.osrm import cache
from plrp_core.travel.osrm.cache import GRAPH
from plrp_core.travel.osrm.router import Report

PROFILE = Path(__file__).with_name("truck.lua")
POLL_SECONDS = 0.2

Extract = Path | bytes
"""A file, or an upload's content."""
DARWIN_OF_MACOS_15 = 24


def missing_engine() -> str | None:
    """Why extracts cannot be used on this machine, if they cannot."""
    if not _has_wheel():
        return english(
            "Roads from a map extract need Linux, or macOS 15 or later, as their engine is "
            "not made for this system. Give --roads the URL of an OSRM server, which works "
            "anywhere."
        )
    if sys.version_info < (3, 12):
        return english(
            "Roads from a map extract need Python 3.12 or later, and this is Python "
            "{major}.{minor}. Install plrp there with its extra "
            "`roads`, or give --roads the URL of an OSRM server, which works on any Python.",
            major=sys.version_info[0],
            minor=sys.version_info[1],
        )
    if _engine_folder() is None:
        return english(
            "Roads from a map extract need plrp's extra `roads`, which is not installed. "
            "In plrp's folder, run: pip install '.[roads]'"
        )
    return None


def _has_wheel() -> bool:
    """As the extra `roads` in pyproject.toml has it."""
    if platform.system() == "Darwin":
        return int(platform.release().partition(".")[0]) >= DARWIN_OF_MACOS_15
    return platform.system() == "Linux"


def program(name: str) -> Path:
    """One of the engine's programs, such as osrm-routed."""
    return _installed() / "bin" / name


def build(extract: Extract, name: str, report: Report) -> Path:
    """The graph of the extract, from the cache if the same content was built before."""
    suffix, fingerprint = _identify(extract, name)
    home = cache.cache_folder()
    folder = home / fingerprint
    try:
        if not cache.is_whole(folder):
            with cache.scratch_in(home) as scratch:
                cache.publish(_build_in(scratch, extract, suffix, name, report), folder)
    except OSError as error:
        raise InputError(
            "Cannot build the roads of {name} in {home}: {cause}. Set XDG_CACHE_HOME to use "
            "another folder.",
            name=name,
            home=home,
            cause=error.strerror,
        ) from error
    cache.mark_used(folder)
    cache.prune(home)
    return folder / GRAPH


def _engine_folder() -> Path | None:
    """Other packages are also imported as `osrm`, and they have no programs."""
    spec = find_spec("osrm")
    folder = Path(spec.origin).parent if spec and spec.origin else None
    return folder if folder and (folder / "bin").is_dir() else None


def _installed() -> Path:
    if reason := missing_engine():
        raise InputError(reason)
    folder = _engine_folder()
    assert folder is not None
    return folder


def _identify(extract: Extract, name: str) -> tuple[str, str]:
    """The suffix by which OSRM knows the format, and a name for all that shapes the graph."""
    try:
        with io.BytesIO(extract) if isinstance(extract, bytes) else extract.open("rb") as file:
            suffix = _suffix(file, name)
            _installed()
            digest = hashlib.sha256(PROFILE.read_bytes() + version("osrm-bindings").encode())
            while chunk := file.read(1 << 20):
                digest.update(chunk)
    except OSError as error:
        raise InputError(
            "Cannot read the map extract {name}: {cause}. Give an .osm.pbf file, or a "
            "server's URL that starts with http:// or https://.",
            name=name,
            cause=error.strerror,
        ) from error
    return suffix, digest.hexdigest()[:32]


def _suffix(file: BinaryIO, name: str) -> str:
    start = file.read(1024)
    file.seek(0)
    if b"OSMHeader" in start[:32]:
        return ".osm.pbf"
    if start.startswith(b"BZh"):
        return ".osm.bz2"
    if b"<osm" in start:
        return ".osm"
    if not start:
        raise InputError(
            "{name} is empty: roads need .osm.pbf, or .osm or .osm.bz2 in UTF-8.", name=name
        )
    raise InputError(
        "{name} is not an OpenStreetMap extract: roads need .osm.pbf, or .osm or .osm.bz2 in "
        "UTF-8.",
        name=name,
    )


def _build_in(scratch: Path, extract: Extract, suffix: str, name: str, report: Report) -> Path:
    source, draft = scratch / f"extract{suffix}", scratch / "graph"
    if isinstance(extract, bytes):
        source.write_bytes(extract)
    else:
        source.symlink_to(extract.resolve())
    draft.mkdir()
    steps: dict[str, list[str | Path]] = {
        english("Reading the map"): [
            program("osrm-extract"),
            source,
            "-p",
            PROFILE,
            "-o",
            draft / GRAPH,
        ],
        english("Preparing the map for routing"): [program("osrm-contract"), draft / GRAPH],
    }
    for done, (stage, command) in enumerate(steps.items()):
        first_time = english("{stage} (only the first time)", stage=stage)
        if (log := _run(command, first_time, done / len(steps), report)) is not None:
            cause = _cause(log, source, name)
            raise InputError("OSRM cannot build roads from {name}: {cause}", name=name, cause=cause)
    return draft


def _run(command: list[str | Path], stage: str, fraction: float, report: Report) -> str | None:
    """Gives the log of a failure. The program ends with this call, however that ends."""
    profiles = {"PLRP_OSRM_PROFILES": str(_installed() / "share" / "profiles")}
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(
            [*command, "--verbosity", "ERROR"], stdout=log, stderr=log, env=os.environ | profiles
        )
        try:
            while process.poll() is None:
                report(stage, fraction)
                try:
                    process.wait(POLL_SECONDS)
                except subprocess.TimeoutExpired:
                    continue
        finally:
            process.kill()
            process.wait()
        log.seek(0)
        return log.read().decode(errors="replace") if process.returncode else None


def _cause(log: str, source: Path, name: str) -> str:
    if "no edges remaining" in log:
        return english("it has no roads that a truck may drive.")
    plain = re.sub(r"\x1b\[[\d;]*m|\[[^]\n]*\] ?|what\(\):", "", log)
    lines = [line.strip(" .") for line in plain.splitlines() if line.strip(" .")]
    if not lines:
        return english("it stopped without a word, perhaps out of memory; try a smaller extract.")
    detail = lines[-1].replace(str(source), name)
    return english("it may be damaged or cut short ({detail}).", detail=detail)
