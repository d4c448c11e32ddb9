"""The cures of an impossible scenario, as options."""

from dataclasses import replace

from plrp_core.diagnosis.refusal import CurableError
from plrp_core.io.spelled_settings import spelled
from plrp_core.model.settings import NAMES


def as_options(error: Exception) -> list[str]:
    """A line for the cures that change nothing but settings."""
    if not isinstance(error, CurableError):
        return []
    before, options = error.scenario, []
    for after in (cure.scenario for cure in error.cures):
        if replace(after, settings=before.settings) == before:
            changed = [
                name
                for name in NAMES
                if getattr(after.settings, name) != getattr(before.settings, name)
            ]
            options += [f"--set {spelled(after.settings, changed)}"] if changed else []
    return [f"  As options: {'; '.join(options)}"] if options else []
