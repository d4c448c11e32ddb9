"""What a comparison says of a tie, and of a transfer station."""

import pandas as pd
import pytest

from plrp_core import Comparison, compare
from plrp_core.studies.compare.payback import Scales
from plrp_core.views.maps.side_by_side import side_by_side
from plrp_core.views.text.comparison_summary import finding
from plrp_core.views.text.comparison_tables import depot_use_table
from tests.studies.compare.towns import QUICK, by_hand, two_villages, with_tips


@pytest.fixture(scope="module")
def plans():
    return compare(with_tips(), {"Direct": ["W", "F"], "Station": ["W", "M", "F"]}, **QUICK).solved


def test_a_station_has_the_customers_and_loads_that_it_takes(plans):
    table = depot_use_table({"Station": plans["Station"]})
    figures = table[["Customers", "Loads in", "Routes"]].to_numpy().tolist()
    assert dict(zip(plans["Station"].open_depots, figures, strict=True)) == {
        "W": [2, pd.NA, 2],
        "M": [2, 2, pd.NA],
        "F": [0, 0, pd.NA],
    }


def test_the_maps_show_whose_waste_goes_to_the_station(plans):
    panel = side_by_side([(name, plans[name]) for name in ("Direct", "Station")])
    assert panel.outlined == "2 customers change tip"
    _, drawing = panel.maps[1]
    (colouring,), customers = drawing.colourings, drawing.layers["customer"]
    station = drawing.layers["depot"][plans["Station"].open_depots.index("M")]
    assert {customer["site"] for customer in customers} == {"M"}
    assert {tone["light"] for tone in colouring["tones"]} == {colouring["depots"]["M"]["light"]}
    assert customers[0]["text"][-1] == f"Its waste goes mostly to {station['text'][0]}"


def test_a_tie_in_a_sweep_names_the_year_and_the_sites():
    assert finding(Scales(compare(two_villages(), **QUICK), 260)).endswith(
        "tie as the cheapest, at about USD 19,800. “2 depots” overtakes “1 depot” in year 6. "
        "“1 depot” opens M. “2 depots” opens W and E."
    )


def test_options_that_never_part_are_dated_by_another():
    twins = by_hand("Ends", "W", "E"), by_hand("Twin", "W", "E")
    assert finding(Scales(Comparison(twins))).endswith("at about USD 20,800.")
    assert finding(Scales(Comparison((by_hand("Middle", "M", "M"), *twins)))).endswith(
        "at about USD 20,800. “Ends” overtakes “Middle” in year 6."
    )
