"""`plrp today`."""

import threading
from argparse import ArgumentParser, Namespace
from pathlib import Path

from plrp_core.cli.options.inputs import add_input_arguments, read_input
from plrp_core.cli.options.language import add_language_argument
from plrp_core.cli.summary import summarise
from plrp_core.cli.terminal import cancel_on_interrupt, progress_line, say
from plrp_core.effort import DEFAULT_SECONDS, Effort
from plrp_core.errors import InputError
from plrp_core.io import outputs
from plrp_core.io.files import make_folder, require_writable, write_atomically
from plrp_core.io.stored.plan_file import save_plan
from plrp_core.model.plan import Plan
from plrp_core.replanning.changes import diff
from plrp_core.studies.today.pricing import today
from plrp_core.studies.today.savings import STEPS, savings
from plrp_core.studies.today.searches import Searches
from plrp_core.views.text import difference as text
from plrp_core.views.text.basis import basis

REPORT, CHANGES = "report.html", "changes.xlsx"
_STEMS = (
    "1-reorder-the-stops",
    "1b-keep-the-rules",
    "2-redraw-the-routes",
    "3-change-days",
    "4-change-depots",
)
STEP_FILES = {step: f"{stem}.json" for step, stem in zip(STEPS, _STEMS, strict=True)}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--out", metavar="TODAY.json", required=True, help="where the plan goes")
    group = parser.add_argument_group("what could be saved")
    group.add_argument(
        "--savings",
        metavar="DIR",
        help=f"plan anew step by step, and write there each step's plan, {REPORT} and {CHANGES}",
    )
    limit = group.add_mutually_exclusive_group().add_argument
    limit("--seconds", metavar="S", type=float, help=f"a step (default: {DEFAULT_SECONDS:g})")
    limit("--iterations", metavar="N", type=int, help="a limit that gives repeatable plans")
    group.add_argument("--seed", metavar="N", type=int, default=1, help="(default: 1)")
    add_language_argument(parser)
    add_input_arguments(parser)


def run(arguments: Namespace) -> None:
    require_writable(arguments.out)
    _check_search(arguments)
    scenario = read_input(arguments)
    outputs.require_replaceable(arguments.out, outputs.PLAN)
    with cancel_on_interrupt() as cancel:
        with progress_line() as show:
            plan = today(scenario, on_progress=show, cancel=cancel)
        save_plan(plan, arguments.out)
        say(f"{summarise(plan)}\nWrote {arguments.out}.")
        if arguments.savings is None:
            say("To see what a new plan would save, add --savings DIR.")
        else:
            _save(plan, scenario.settings.reserve, arguments, cancel)


def _check_search(arguments: Namespace) -> None:
    limited = arguments.seconds is not None or arguments.iterations is not None
    if arguments.savings is None:
        if limited:
            raise InputError("Today's routes need no search. For a new plan, add --savings DIR.")
        return
    seconds = arguments.seconds if limited else DEFAULT_SECONDS
    Effort(seconds=seconds, iterations=arguments.iterations, seed=arguments.seed)
    folder = make_folder(arguments.savings)
    for name in (REPORT, CHANGES):
        outputs.require_replaceable(folder / name, outputs.CHANGES[Path(name).suffix])
    for path in (folder / name for name in STEP_FILES.values()):
        outputs.require_replaceable(path, outputs.PLAN)
        if path.resolve() in (Path(arguments.input).resolve(), Path(arguments.out).resolve()):
            raise InputError(f"--savings {folder} would overwrite {path}; name another folder.")


def _save(plan: Plan, reserve: float, arguments: Namespace, cancel: threading.Event) -> None:
    from plrp_core.views.export.changes import export_changes  # Slow to import.

    folder, limits = Path(arguments.savings), (arguments.seconds, arguments.iterations)
    with progress_line() as show:
        searches = Searches(*limits, arguments.seed, on_progress=show, cancel=cancel)
        found = savings(plan, searches, reserve)
    for step in found.steps:
        if step.plan:
            save_plan(step.plan, folder / STEP_FILES[step.name])
    difference = diff(plan, found.final)
    for name in (CHANGES, REPORT):
        write_atomically(
            folder / name, export_changes(difference, Path(name).suffix, found, arguments.language)
        )
    steps = (f"  {line}" for line in text.account(found))
    said = {*plan.run.filled_in, *basis(plan.scenario)}
    notes = (note for note in text.caveats(plan, found.final) if note not in said)
    say("\n".join(["", text.saving(plan, found.final), *steps, text.affected(difference), *notes]))
    say(f"Wrote {REPORT}, {CHANGES} and each step's plan in {folder}.")
