"""Why a scenario can have no plan, in words."""

from collections.abc import Iterator, Sequence

from plrp_core.diagnosis.cures import Obstacle, obstacles
from plrp_core.diagnosis.proofs import Finding
from plrp_core.diagnosis.remedies import OWN_FIGURES, Cure, with_limits
from plrp_core.errors import ImpossibleError, InputError
from plrp_core.language import english
from plrp_core.language.phrases import counted, listed, number
from plrp_core.model.patterns import WEEK
from plrp_core.model.scenario import Scenario
from plrp_core.model.trucks import AS_SETTINGS

MOST_EXAMPLES = 3
IMPOSSIBLE = english("This scenario is impossible to plan.")
LIMIT_WORDS = {
    "depot_capacity": english("depot capacity of {value} l a day"),
    "truck_capacity": english("truck capacity of {value} l"),
    "payload": english("payload of {value} kg"),
    "trucks_per_depot": english("fleet limit of {value} trucks a depot"),
    "shift_hours": english("shift of {value} h"),
}


class CurableError(ImpossibleError):
    """With the scenario at fault and the cures that the message names, for a page to apply."""

    scenario: Scenario
    cures: list[Cure]


def require_possible(scenario: Scenario) -> None:
    """Raise `ImpossibleError`, with a line for each reason, if there is any. It has no cures."""
    _require_real_days(scenario)
    if reasons := diagnose(scenario):
        raise _error(scenario, "\n".join([IMPOSSIBLE, *reasons]))


def diagnose(scenario: Scenario) -> list[str]:
    """A line for each proof that no plan exists. Finding none does not promise a plan."""
    return [" ".join(_told(scenario, obstacle)) for obstacle in obstacles(scenario)]


def proven_impossible(scenario: Scenario, reason: str) -> ImpossibleError:
    """For a method that has proved more than `diagnose` can."""
    return _error(scenario, f"{IMPOSSIBLE} {reason}")


def with_cures(error: CurableError, cures: Sequence[Cure]) -> CurableError:
    """With a last line that offers them, if there are any."""
    if not cures:
        return error
    texts = english(", or ").join(cure.text for cure in cures)
    advice = english("To cure {cured}, {cures}.", cured=english("this"), cures=texts)
    return _error(error.scenario, f"{error}\n{advice}", cures)


def _require_real_days(scenario: Scenario) -> None:
    """A day that does not exist is bad input. A horizon under a week may leave some unused."""
    days, horizon = scenario.settings.working_days, scenario.horizon
    if days[0] > horizon or days[-1] > max(horizon, len(WEEK)):
        raise InputError(
            "working_days: there is no day {days}, as the plan repeats after {horizon}. Day 1 "
            "is Monday.",
            days=days[-1],
            horizon=counted(horizon, "day"),
        )


def _told(scenario: Scenario, obstacle: Obstacle) -> Iterator[str]:
    first, *others = obstacle.proof(scenario)
    yield first.text
    if pickups := [finding.pickup for finding in others if finding.pickup]:
        labels = list(dict.fromkeys(pickup.customer.label for pickup in pickups))
        yield english(
            "The same goes for {pickups}, at {names}.",
            pickups=counted(len(pickups), "more pickup"),
            names=listed(labels, MOST_EXAMPLES),
        )
    if (reserve := scenario.settings.reserve) and not any(
        obstacle.proof(with_limits(scenario, reserve=0.0))
    ):
        yield english(
            "The cause is the reserve, which keeps {percent:g}% of each truck free.",
            percent=100 * reserve,
        )
    yield from _defaults(scenario, first)


def _defaults(scenario: Scenario, finding: Finding) -> Iterator[str]:
    """The limits in its way that are ours, unless the tables overrule them everywhere."""
    settings, columns = scenario.settings, {name: own for own, name in AS_SETTINGS.items()}

    def applies(name: str) -> bool:
        if name in OWN_FIGURES:
            return any(getattr(d, OWN_FIGURES[name]) is None for d in scenario.usable_depots)
        return name not in columns or not any(getattr(t, columns[name]) for t in scenario.trucks)

    if ours := [
        LIMIT_WORDS[name].format(value=number(value))
        for name in finding.limits
        if (value := getattr(settings, name)) and settings.is_ours(name) and applies(name)
    ]:
        yield (
            english("The {limits} is a default.", limits=listed(ours))
            if len(ours) == 1
            else english("The {limits} are defaults.", limits=listed(ours))
        )


def _error(scenario: Scenario, message: str, cures: Sequence[Cure] = ()) -> CurableError:
    error = CurableError(message)
    error.scenario, error.cures = scenario, list(cures)
    return error
