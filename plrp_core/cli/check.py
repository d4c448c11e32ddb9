"""`plrp check`."""

from argparse import ArgumentParser, Namespace

from plrp_core.cli.summary import summarise
from plrp_core.cli.terminal import say
from plrp_core.errors import InputError
from plrp_core.io.files import open_source
from plrp_core.io.stored.plan_file import decode_unchecked
from plrp_core.language.phrases import counted, first_lines
from plrp_core.model.check import broken_rules, faults
from plrp_core.model.judging.measures import origin

MOST_FAULTS_SHOWN = 50


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("plan", metavar="PLAN.json")


def run(arguments: Namespace) -> None:
    file = open_source(arguments.plan)
    plan = decode_unchecked(file.content, file.name)
    if broken := broken_rules(plan):
        heading = f"{file.name} has {counted(len(broken), 'fault')}."
        if not faults(plan):
            rules = counted(len(broken), "rule")
            heading = f"{origin(plan)}. Their figures recount, and they break {rules}."
        raise InputError("\n".join([heading, *first_lines(broken, MOST_FAULTS_SHOWN)]))
    say(summarise(plan))
    say("The plan keeps every rule, and its figures recount.")
