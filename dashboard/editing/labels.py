"""What the fields of a place are called, in its form and in its table."""

from plrp_core.model.places import DepotStatus
from plrp_core.model.waste import Waste

LABELS = {
    "id": "Id",
    "name": "Name",
    "lat": "Latitude",
    "lon": "Longitude",
    "x": "x (km)",
    "y": "y (km)",
    **{waste.value: waste.value.capitalize() for waste in Waste},
    "demand": "Demand a visit",
    "organic_visits": "Organic visits",
    "non_organic_visits": "Other visits",
    "days": "Allowed days",
    "opening_cost": "Opening cost (USD)",
    "capacity": "Capacity (dm³ a day)",
    "trucks": "Trucks for each stream",
    "status": "Status",
}
STATUSES = {
    DepotStatus.CANDIDATE: "Possible",
    DepotStatus.OPEN: "Must open",
    DepotStatus.CLOSED: "Ruled out",
}
