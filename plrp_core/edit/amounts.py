"""Stating a waste's tonnes or the size of its bins, in a way that can be taken back."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from plrp_core.model.amounts import tonnes_a_year, with_bins, with_tonnes
from plrp_core.model.places import Customer
from plrp_core.model.scenario import Scenario


class Amount(NamedTuple):
    """With both, the bins give the proportions and the tonnes give the total."""

    tonnes: float | None = None
    """A year."""
    bin_litres: float | None = None


class Replaced(NamedTuple):
    """One customer's litres a week of one waste."""

    before: float
    assumed: bool
    after: float


@dataclass(frozen=True)
class Amounts:
    """What the user has said, by waste."""

    given: Mapping[str, Amount] = field(default_factory=dict)
    replaced: Mapping[str, Mapping[str, Replaced]] = field(default_factory=dict, compare=False)
    """By waste and customer id."""

    def in_force(self, scenario: Scenario) -> dict[str, Amount]:
        """For each waste that some customer has. A weighed one's tonnes follow later edits."""
        return {
            waste: self.given.get(waste, Amount())._replace(
                tonnes=tonnes if waste in scenario.weighed else None
            )
            for waste, tonnes in tonnes_a_year(scenario.customers, scenario.wastes).items()
        }

    def open_to_bins(self, scenario: Scenario) -> set[str]:
        """The wastes of which the input left some volume to be assumed."""
        binned = {waste for waste, amount in self.given.items() if amount.bin_litres}
        return binned.union(*(customer.assumed for customer in scenario.customers))

    def stating(self, scenario: Scenario, waste: str, amount: Amount) -> tuple[Scenario, "Amounts"]:
        """In place of whatever was said of that waste before."""
        weighed = tuple(name for name in scenario.weighed if name != waste)
        new = bare = replace(scenario, customers=self.taken_back(scenario, waste), weighed=weighed)
        if amount.bin_litres is not None:
            new = with_bins(new, {waste: amount.bin_litres})
        if amount.tonnes is not None:
            new = with_tonnes(new, {waste: amount.tonnes})
        replaced = {
            old.id: Replaced(old.column(waste), waste in old.assumed, now.column(waste))
            for old, now in zip(bare.customers, new.customers, strict=True)
            if old is not now
        }
        return new, Amounts({**self.given, waste: amount}, {**self.replaced, waste: replaced})

    def repeated_on(self, scenario: Scenario) -> tuple[Scenario, "Amounts"]:
        """For the same customers, read afresh."""
        amounts = Amounts()
        for waste in tonnes_a_year(scenario.customers, scenario.wastes):
            if waste in self.given:
                scenario, amounts = amounts.stating(scenario, waste, self.given[waste])
        return scenario, amounts

    def taken_back(self, scenario: Scenario, *wastes: str) -> tuple[Customer, ...]:
        """The customers as before these wastes' amounts. A volume that was edited since stays."""

        def as_before(customer: Customer) -> Customer:
            own = {
                waste: entry
                for waste in wastes
                if (entry := self.replaced.get(waste, {}).get(customer.id))
                and entry.after == customer.column(waste)
            }
            volumes = {waste: entry.before for waste, entry in own.items()}
            assumed = (*customer.assumed, *(waste for waste in own if own[waste].assumed))
            return customer.having(**volumes, assumed=assumed) if volumes else customer

        return tuple(map(as_before, scenario.customers))
