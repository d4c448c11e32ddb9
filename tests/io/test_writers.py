from hypothesis import given
from hypothesis import strategies as st

from plrp_core import Customer, generate
from plrp_core.io.writers import customers_csv, customers_template, depots_csv, depots_template
from tests.io.reading import customers, scenario


@given(st.integers(1, 30), st.integers(0, 999), st.sampled_from([None, (-33.4, -70.6), (35, 139)]))
def test_written_tables_read_back_unchanged(count, seed, centre):
    city = generate(count, seed=seed, centre=centre)
    crs = "km" if centre is None else None
    read = scenario(customers_csv(city.customers), depots=depots_csv(city.depots), crs=crs)
    assert (read.customers, read.depots) == (city.customers, city.depots)


def test_text_stays_text_and_decimals_stay_decimals():
    written = (Customer("-1", name='=SUM(1,"ñ")', x=0, y=0, glass=125.125, days=(1, 4)),)
    assert b"'-1,\"'=SUM" in customers_csv(written)
    assert customers(customers_csv(written)) == written


def test_the_templates_read_as_they_are():
    read = scenario(customers_template(), depots=depots_template())
    assert customers_csv(read.customers) == customers_template()
    assert depots_csv(read.depots) == depots_template()
