"""The discount rate and the currency, from the methods to the pages."""

import html
import io
import math

import pytest
from openpyxl import load_workbook
from plotly.offline import get_plotlyjs

from plrp_core import InputError, Settings, solve
from plrp_core.cli.summary import summarise
from plrp_core.io.spelled_settings import parse_settings
from plrp_core.studies.compare.payback import Scales
from plrp_core.views.charts.comparison_charts import break_even_chart, cost_bars
from plrp_core.views.export.comparison import comparison_sections
from plrp_core.views.export.report import report
from plrp_core.views.export.spreadsheets import workbook
from plrp_core.views.text.comparison_summary import difference
from plrp_core.views.text.comparison_tables import full_table, pair_table
from tests.studies.compare.towns import middle_and_ends, two_villages


def worth(weeks, rate):
    return sum((1 + rate) ** (-week / 52) for week in range(1, weeks + 1))


@pytest.mark.parametrize("rate", [0, 0.05, 1])
def test_discounted_weeks_are_the_sum_of_each_weeks_worth(rate):
    settings = Settings(weeks=520, discount_rate=rate)
    assert settings.paid_weeks == pytest.approx(worth(520, rate))
    assert settings.weeks_to_pay(settings.paid_weeks) == pytest.approx(520)


@pytest.mark.parametrize("method", ["vns", "paper", "milp", "exact"])
@pytest.mark.parametrize(("rate", "depots", "km"), [(0.05, ("W", "E"), 4), (0.3, ("M",), 40)])
def test_a_steep_rate_makes_a_second_depot_not_pay(method, rate, depots, km):
    # It pays from 260 paid weeks on: ten years are 411 at 5%, and 183 at 30%.
    iterations = {"vns": 20_000, "paper": 400}.get(method)
    plan = solve(two_villages(discount_rate=rate), method=method, iterations=iterations)
    assert plan.open_depots == depots
    assert plan.cost.total == pytest.approx(9360 * len(depots) + km * worth(520, rate))


def test_discounting_puts_off_the_break_even():
    scales = Scales(middle_and_ends(discount_rate=0.05), 104)
    weeks = scales.crossing("Ends", "Middle").weeks
    assert worth(math.floor(weeks), 0.05) <= 260 <= worth(math.ceil(weeks), 0.05)
    assert scales.totals["Middle"] == pytest.approx(9360 + 40 * worth(104, 0.05))
    assert list(full_table(scales)["total_cost"]) == pytest.approx(list(scales.totals.values()))
    assert sum(bar.x[0] for bar in cost_bars(scales, ["Ends"]).data[:-1]) == pytest.approx(
        scales.totals["Ends"]
    )
    assert difference(scales, "Ends", "Middle").endswith("5.7 years, discounted at 5% a year.")
    line = break_even_chart(scales).data[1]
    assert all((y < 0) == (52 * x > weeks) for x, y in zip(line.x, line.y, strict=True))


def test_a_saving_that_never_covers_its_outlay_has_no_break_even():
    assert Scales(middle_and_ends(discount_rate=0.3)).crossing("Ends", "Middle") is None


def test_the_currency_replaces_usd_everywhere_and_stays_text():
    currency = "<u>R$</u>"
    comparison = middle_and_ends(currency=currency)
    plan = comparison["Ends"].plan
    page = report(plan, comparison_sections(comparison)).decode()
    assert "USD" not in page.replace(get_plotlyjs(), "")
    assert currency not in page
    assert f"Running cost ({html.escape(currency)})" in page
    book = load_workbook(io.BytesIO(workbook(plan)))
    cells = str([list(sheet.values) for sheet in book])
    for text in (cells, summarise(plan), str(pair_table(Scales(comparison), "Middle", "Ends"))):
        assert currency in text
        assert "USD" not in text


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [("discount_rate", "5", "a fraction such as 0.05"), ("currency", " ", "currency must be text")],
)
def test_a_percentage_or_an_empty_currency_is_refused(name, text, message):
    with pytest.raises(InputError, match=message):
        Settings().stating(**parse_settings({name: text}))
