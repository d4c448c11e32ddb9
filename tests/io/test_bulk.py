import gc

import pytest

from plrp_core import InputError, read
from plrp_core.io.bulk import in_bulk


def test_the_collector_runs_again_after_a_refused_file():
    with pytest.raises(InputError):
        read(("customers.json", b'[{"lat": '))
    assert gc.isenabled()


def test_a_collector_that_another_had_stopped_stays_stopped():
    with in_bulk():
        read(("customers.csv", b"id,lat,lon,glass\n1,-33.45,-70.66,500\n"), on_note=len)
        assert not gc.isenabled()
    assert gc.isenabled()
