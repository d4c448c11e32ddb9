"""Names for proposed sites, by which a planner knows where they are."""

import math
from collections import Counter
from collections.abc import Sequence

from plrp_core.language import english
from plrp_core.model.places import Customer
from plrp_core.travel.straight import great_circle_km

COMPASS_POINTS = (
    english("north"),
    english("north-east"),
    english("east"),
    english("south-east"),
    english("south"),
    english("south-west"),
    english("west"),
    english("north-west"),
)


def site_names(hosts: Sequence[Customer], middle: Customer) -> list[str]:
    """For a site at each host: its street, or else how it lies from the middle of the town."""
    streets = [_street(host) for host in hosts]
    shared = Counter(streets)
    names = [
        english("Site at {street}", street=street)
        if street and shared[street] == 1
        else _by_compass(host, middle)
        for host, street in zip(hosts, streets, strict=True)
    ]
    alike, seen, distinct = Counter(names), Counter[str](), []
    for name in names:
        seen[name] += 1
        numbered = english("{name} ({number})", name=name, number=seen[name])
        distinct.append(numbered if alike[name] > 1 else name)
    return distinct


def _street(host: Customer) -> str:
    """Without a house number at its end, as a site is no house."""
    words = host.address.partition(",")[0].split()
    while words and words[-1][0].isdigit():
        words.pop()
    return " ".join(words)


def _by_compass(host: Customer, middle: Customer) -> str:
    (x, y), (middle_x, middle_y) = host.point, middle.point
    east, north = x - middle_x, y - middle_y
    km = math.hypot(east, north)
    if host.geographic:
        east = ((east + 180) % 360 - 180) * math.cos(math.radians(middle_y))
        km = great_circle_km(host.point, middle.point)
    if not (km := round(km, 1 if km < 10 else 0)):
        return english("Site in the centre")
    point = round(math.atan2(east, north) / math.tau * len(COMPASS_POINTS)) % len(COMPASS_POINTS)
    return english("Site {km:g} km {direction}", km=km, direction=COMPASS_POINTS[point])
