"""Colours for light and dark pages, after Okabe and Ito's set for colour-blind readers."""

from dataclasses import dataclass

from plrp_core.model.waste import Stream, Waste

FONT = '"Source Sans", "Source Sans Pro", "Segoe UI", Helvetica, Arial, sans-serif'


@dataclass(frozen=True, kw_only=True)
class Palette:
    ink: str
    muted: str
    grid: str
    card: str
    land: str
    shade: str
    """The deepest fill on which ink stays easy to read."""
    accent: str
    """For what the viewer has chosen, and for limits."""
    streams: dict[Stream, str]
    wastes: dict[Waste, str]


_LIGHT = Palette(
    ink="#1c2733",
    muted="#5f6c7a",
    grid="#e1e5e8",
    card="#ffffff",
    land="#f3f5f4",
    shade="#7fb0ea",
    accent="#d55e00",
    streams={Stream.ORGANIC: "#009e73", Stream.NON_ORGANIC: "#1f5fae"},
    wastes={
        Waste.ORGANIC: "#009e73",
        Waste.PLASTIC: "#e69f00",
        Waste.PAPER: "#56b4e9",
        Waste.GLASS: "#cc79a7",
        Waste.METAL: "#3d4650",
    },
)

_DARK = Palette(
    ink="#eef2f6",
    muted="#9ba8b6",
    grid="#2a373d",
    card="#0f171a",
    land="#182226",
    shade="#2a62b8",
    accent="#ff8a3d",
    streams={Stream.ORGANIC: "#2fc99a", Stream.NON_ORGANIC: "#6b9ff5"},
    wastes={**_LIGHT.wastes, Waste.ORGANIC: "#14b587", Waste.METAL: "#dde2e8"},
)


def palette(dark: bool) -> Palette:
    return _DARK if dark else _LIGHT
