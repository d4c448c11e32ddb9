import numpy as np
import pytest

from plrp_core.travel.straight import Rounding, StraightLines


def test_a_degree_along_the_equator_is_111_km():
    leg = StraightLines(geographic=True, speed_kmh=30).leg((0, 0), (1, 0))
    assert leg == pytest.approx((111.195, 222.39), abs=1e-3)


@pytest.mark.parametrize(("rounding", "km"), [(Rounding.NEAREST, 1), (Rounding.HUNDREDTHS_UP, 142)])
def test_benchmark_arcs_are_rounded(rounding, km):
    assert StraightLines(False, 60, rounding=rounding).leg((0, 0), (1, 1)).km == km


@pytest.mark.parametrize("geographic", [False, True])
@pytest.mark.parametrize("rounding", Rounding)
def test_tables_agree_with_single_legs(geographic, rounding):
    lines = StraightLines(geographic, 25, 1.3, rounding)
    points = [tuple(point) for point in np.random.default_rng(1).uniform(-80, 80, (6, 2))]
    legs = np.array([[lines.leg(a, b) for b in points] for a in points[:4]])
    assert np.stack(lines.tables(points[:4], points), axis=-1) == pytest.approx(legs, rel=1e-12)
