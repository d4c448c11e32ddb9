"""Where a visitor's background map comes from. That server learns the area that they look at."""

import msgspec

from dashboard import startup
from dashboard.projects.store import Store, StoreError
from plrp_core.errors import InputError
from plrp_core.language.phrases import listed
from plrp_core.views.maps.base_map import OPENSTREETMAP, Tiles

PREFERENCE = "tiles"


def tiles_at(url: str, credit: str = "") -> Tiles:
    if not url.startswith(("http://", "https://")) or not all(f"{{{a}}}" in url for a in "zxy"):
        raise InputError(
            "A tile URL starts with http:// or https:// and holds {parts}.",
            parts=listed(("{z}", "{x}", "{y}")),
        )
    return OPENSTREETMAP if url == OPENSTREETMAP.url else Tiles(url, credit)


def are_barred() -> bool:
    return startup.GIVEN.tiles is None


def remembered(store: Store | None) -> Tiles | None:
    """The visitor's last choice, or else the dashboard's. One that cannot be read may be "off"."""
    if store is None or are_barred():
        return startup.GIVEN.tiles
    try:
        choice = store.preference(PREFERENCE)
        if choice is None:
            return startup.GIVEN.tiles
        tiles: Tiles | None = msgspec.json.decode(choice, type=Tiles | None)
    except (StoreError, msgspec.DecodeError):
        return None
    return tiles


def remember(store: Store, tiles: Tiles | None) -> None:
    store.prefer(PREFERENCE, msgspec.json.encode(tiles))
