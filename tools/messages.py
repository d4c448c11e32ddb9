"""Bring each catalogue in plrp_core/language/ up to date with the source, using Babel.

A new message arrives with an empty `msgstr`, which is then to be translated.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]


def _pybabel(*arguments: str | Path) -> None:
    command = [sys.executable, "-m", "babel.messages.frontend", "--quiet", *arguments]
    subprocess.run([*command, "--width=100"], cwd=ROOT, check=True)


def extract(template: Path) -> None:
    """pyproject.toml says which files and functions hold messages."""
    options = ["--mapping=pyproject.toml", "--no-default-keywords", "--add-location=file"]
    _pybabel("extract", *options, "--keyword=tr", "-o", template, "plrp_core", "dashboard")


def main() -> None:
    with TemporaryDirectory() as folder:
        extract(template := Path(folder, "messages.pot"))
        options = ["--no-fuzzy-matching", "--ignore-obsolete", "--ignore-pot-creation-date"]
        for catalogue in (ROOT / "plrp_core" / "language").glob("*.po"):
            _pybabel("update", *options, "-i", template, "-l", catalogue.stem, "-o", catalogue)


if __name__ == "__main__":
    main()
