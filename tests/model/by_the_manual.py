"""A recount of a saved plan that follows the manual, and shares no code with the product.

It takes a plan file as parsed JSON. From the routes it believes only the decisions: the day, the
truck, the stops, the tip and the moment of the break. It works out everything else. Keep it true
to docs/reference/, and never copy into it from plrp_core.

It covers a week on straight lines with a limit on the shift. It leaves out `organic_share`, and
how evenly four or more visits are spread.
"""

import math
from collections import Counter, defaultdict
from itertools import pairwise

EARTH_RADIUS_KM = 6371.0088
DAY = 24 * 60
SLACK = 1e-6
KIND_SETTINGS = (
    "compaction",
    "payload",
    "truck_cost",
    "cost_per_km",
    "cost_per_hour",
    "co2_per_km",
)


def faults(plan):
    """Give a sentence for each figure of the plan that is wrong and each rule that it breaks."""
    return Recount(plan).faults


def minute_of_day(clock):
    hours, minutes = clock.split(":")
    return 60 * int(hours) + int(minutes)


def straight_km(a, b):
    if a.get("lat") is None:
        return math.dist((a["x"], a["y"]), (b["x"], b["y"]))

    def on_unit_sphere(place):
        lat, lon = math.radians(place["lat"]), math.radians(place["lon"])
        return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)

    return 2 * EARTH_RADIUS_KM * math.asin(math.dist(on_unit_sphere(a), on_unit_sphere(b)) / 2)


def gaps(days):
    """Give the days since the last visit, for each day of a weekly pattern."""
    days = sorted(days)
    return {day: day - before for before, day in pairwise([days[-1] - 7, *days])}


def grouped(rows, *keys):
    groups = defaultdict(list)
    for row in rows:
        groups[tuple(row.get(key) for key in keys)].append(row)
    return groups


class Recount:
    def __init__(self, plan):
        scenario = plan["scenario"]
        self.plan = plan
        self.settings = scenario["settings"]
        self.wastes = scenario["wastes"]
        self.customers = {customer["id"]: customer for customer in scenario["customers"]}
        self.sites = {site["id"]: site for site in scenario["depots"]}
        self.kinds = {kind["kind"]: kind for kind in scenario.get("trucks", ())}
        self.routes = [{"tip": route["depot"], **route} for route in plan["routes"]]
        self.visits = defaultdict(list)  # The routes that call at each pickup.
        for route in self.routes:
            for stop in route["stops"]:
                self.visits[stop, route["stream"]].append(route)

        self.faults = []
        self.week = Counter()  # The parts of the running cost.
        self.km = 0
        self.intake = Counter()  # Litres by site and day.
        self.check_visits()
        for trips in grouped(self.routes, "day", "stream", "depot", "truck").values():
            self.drive_day(sorted(trips, key=lambda route: route["start"]))
        self.check_fleet()
        self.check_sites()
        self.check_cost()

    def require(self, holds, rule):
        if not holds:
            self.faults.append(rule)

    def at_most(self, what, amount, limit):
        self.require(limit is None or amount <= limit + SLACK, f"{what}: {amount} is over {limit}")

    def same(self, what, stated, counted):
        agree = math.isclose(stated, counted, rel_tol=1e-9, abs_tol=SLACK)
        self.require(agree, f"{what}: the file has {stated}, and the recount {counted}")

    def own(self, row, column, setting=None):
        """Give a row's own figure, or the setting where its cell is empty."""
        return self.settings[setting or column] if row.get(column) is None else row[column]

    def kind(self, name):
        row = self.kinds.get(name, {})
        figures = {column: self.own(row, column) for column in KIND_SETTINGS}
        return {**row, **figures, "capacity": self.own(row, "capacity", "truck_capacity")}

    # wastes.md

    def wastes_of(self, customer, stream):
        return [w for w in self.wastes if w["stream"] == stream and customer.get(w["waste"])]

    def check_visits(self):
        streams = {waste["stream"] for waste in self.wastes}
        pickups = {
            (name, stream)
            for name, customer in self.customers.items()
            for stream in streams
            if self.wastes_of(customer, stream)
        }
        self.require(pickups == set(self.visits), "the routes visit every pickup and no other")
        for (name, stream), routes in self.visits.items():
            customer, days = self.customers[name], sorted(route["day"] for route in routes)
            allowed = set(self.settings["working_days"]) & set(customer.get("days") or days)
            self.require(set(days) <= allowed, f"{name} is visited on allowed working days")
            self.require(len(set(days)) == len(days), f"{name} is visited once a day")
            if customer.get("fixed_days"):
                self.require(days == sorted(customer["fixed_days"]), f"{name} has its fixed days")
            else:
                usual = max(waste["visits"] for waste in self.wastes_of(customer, stream))
                self.same(f"{name}'s visits", len(days), customer.get(f"{stream}_visits") or usual)
                spaced = len(days) > 3 or min(gaps(days).values()) > 1
                self.require(spaced, f"{name} is not visited on days in a row")
            if self.settings["one_depot_per_customer"]:
                self.at_most(f"{name}'s depots", len({route["depot"] for route in routes}), 1)

    def collected(self, name, route):
        """Give the litres, kg and minutes of one visit."""
        customer = self.customers[name]
        wastes = self.wastes_of(customer, route["stream"])
        litres = sum(customer[waste["waste"]] for waste in wastes)
        kg = sum(customer[waste["waste"]] / 1000 * waste["density"] for waste in wastes)
        days = [visit["day"] for visit in self.visits[name, route["stream"]]]
        daily = self.settings["accrual"] == "daily"
        share = gaps(days)[route["day"]] / 7 if daily else 1 / len(days)
        minutes = self.own(customer, "service_minutes")
        if minutes is None:
            minutes = 0.25 + 0.7 * litres / len(days) / 1000
        return share * litres, share * kg, minutes

    # trucks-and-hours.md

    def into_shift(self, clock):
        return (minute_of_day(clock) - minute_of_day(self.settings["shift_start"])) % DAY

    def shift_minutes(self):
        return 60 * self.settings["shift_hours"]

    def lone_time(self, clock):
        """Give the minute of a time within the shift, or else on the day that the shift starts."""
        if self.into_shift(clock) <= self.shift_minutes():
            return self.into_shift(clock)
        return minute_of_day(clock) - minute_of_day(self.settings["shift_start"])

    def hours(self, place):
        """Give the first and the last minute of the shift at which work may start at a place."""
        opens, closes = place.get("opens"), place.get("closes")
        if opens == closes:
            return 0, math.inf
        if not (opens and closes):
            first = max(0, self.lone_time(opens)) if opens else 0
            return first, self.lone_time(closes) if closes else math.inf
        first, last = self.into_shift(opens), self.into_shift(closes)
        if first <= last:
            return first, last
        # The place is open as the shift starts, closes, and opens again. The longer stretch counts.
        again = self.shift_minutes() - first
        return (0, last) if last >= again else (first, math.inf)

    def break_hours(self):
        earliest, latest = self.settings["break_from"], self.settings["break_until"]
        if earliest and latest:
            return self.into_shift(earliest), self.into_shift(latest)
        if earliest:
            return self.into_shift(earliest), self.into_shift(earliest) + 60
        if latest:
            return self.into_shift(latest) - 60, self.into_shift(latest)
        return self.shift_minutes() / 2 - 30, self.shift_minutes() / 2 + 30

    def leg(self, origin, place):
        """Give the km and the minutes of a drive."""
        km = straight_km(origin, place) * self.settings["detour_factor"]
        return km, 60 * km / self.settings["speed_kmh"]

    def setting_out(self, route):
        """A truck leaves late enough not to wait at its first stop, unless it rests on the way."""
        if ("break", 0) in grouped(route.get("pauses", ()), "reason", "leg"):
            return 0
        first = self.customers[route["stops"][0]]
        return max(0, self.hours(first)[0] - self.leg(self.sites[route["depot"]], first)[1])

    def drive_day(self, trips):
        """Follow one truck from its garage, through its trips, and home."""
        garage, kind = self.sites[trips[0]["depot"]], self.kind(trips[0].get("truck_kind"))
        self.at_most("kinds of one truck", len(grouped(trips, "truck_kind")), 1)
        self.at_most("trips", len(trips), self.settings["trips_per_truck"])
        here, clock, day = garage, self.setting_out(trips[0]), Counter()
        for route in trips:
            self.same("start", route["start"], clock)
            home = garage if route is trips[-1] else None
            km, clock = self.drive_route(route, kind, here, clock, home)
            day.update(range_km=km, litres_a_day=self.unload(route, kind))
            day.update(stops_a_day=len(route["stops"]))
            here = self.sites[route["tip"]]
        for limit, amount in day.items():
            self.at_most(limit, amount, kind.get(limit))
        self.at_most("shift", clock, self.shift_minutes())

        breaks = [p for r in trips for p in r.get("pauses", ()) if p["reason"] == "break"]
        earliest, latest = self.break_hours()
        due = self.settings["break_minutes"] > 0 and clock > latest + SLACK
        self.same("breaks", len(breaks), int(due))
        for pause in breaks:
            self.require(earliest - SLACK <= pause["start"] <= latest + SLACK, "break's hours")
            self.same("break", pause["minutes"], self.settings["break_minutes"])

    def drive_route(self, route, kind, here, start, home):
        """Recount a route's legs and times, and give its km and the minute at which it ends."""
        tip = self.sites[route["tip"]]
        calls = [
            (self.customers[stop], self.collected(stop, route)[2], self.hours(self.customers[stop]))
            for stop in route["stops"]
        ]
        calls.append((tip, self.own(tip, "unload_minutes"), self.hours(tip)))
        if home:
            calls.append((home, 0, (0, math.inf)))

        pauses = grouped(route.get("pauses", ()), "reason", "leg")
        clock, km, paid, arrivals = start, 0, 0, []
        for leg, (place, work, (opens, closes)) in enumerate(calls):
            length, driving = self.leg(here, place)
            left, ready = clock, clock + driving
            rest = 0
            for pause in pauses.pop(("break", leg), ()):
                self.require(pause["start"] >= left - SLACK, "a break interrupts no work")
                rest = pause["minutes"]
                ready = max(ready, pause["start"]) + rest
            clock = max(ready, opens)
            waits = pauses.pop(("waiting", leg), ())
            self.same("waiting", sum(p["minutes"] for p in waits), clock - left - driving - rest)
            for pause in waits:
                within = (
                    left + driving - SLACK <= pause["start"] <= clock - pause["minutes"] + SLACK
                )
                self.require(within, "a truck waits between its arrival and its work")
            self.at_most(f"closing of {place['id']}", clock, closes)
            arrivals.append(clock)
            here, clock, km, paid = place, clock + work, km + length, paid + driving + work

        self.require(not pauses, "every pause lies on a leg")
        for stated, counted in zip(route["arrivals"], arrivals[: len(route["stops"])], strict=True):
            self.same("arrival", stated, counted)
        self.same("duration", route["duration"], clock - start)
        self.same("distance", route["distance"], km)
        self.km += km
        self.week["routes"] += self.settings["route_cost"]
        self.week["driving"] += km * kind["cost_per_km"]
        self.week["crews"] += paid / 60 * kind["cost_per_hour"]
        self.week["co2"] += km * kind["co2_per_km"] / 1000 * self.settings["co2_price"]
        return km, clock

    def check_fleet(self):
        owned = Counter()
        by = "truck_kind" if self.kinds else "stream"
        for (_, name), routes in grouped(self.routes, "depot", by).items():
            days = grouped(routes, "day").values()
            owned[name] += max(len(grouped(day, "stream", "truck")) for day in days)
        for name, trucks in owned.items():
            self.at_most(f"count of {name}", trucks, self.kind(name).get("count"))
            self.week["trucks"] += trucks * self.kind(name)["truck_cost"]
        for (depot, _, _), routes in grouped(self.routes, "depot", "stream", "day").items():
            limit = self.own(self.sites[depot], "trucks", "trucks_per_depot")
            self.at_most(f"trucks of {depot}", len(grouped(routes, "truck")), limit)

    # sites.md

    def unload(self, route, kind):
        """Recount what a route carries and where it leaves that, and give its litres."""
        visits = [self.collected(stop, route) for stop in route["stops"]]
        litres, kg = sum(visit[0] for visit in visits), sum(visit[1] for visit in visits)
        self.same("load", route["load"], litres)
        self.same("weight", route["weight"], kg)
        usable = 1 - self.settings["reserve"]
        self.at_most("volume", litres, usable * kind["capacity"] * kind["compaction"])
        self.at_most("payload", kg, usable * (kind["payload"] or math.inf))

        stream, garage, tip = route["stream"], self.sites[route["depot"]], self.sites[route["tip"]]
        self.require(stream in (kind.get("streams") or [stream]), "the kind carries the stream")
        for stop in route["stops"]:
            reach = self.customers[stop].get("truck_kinds")
            self.require(not reach or kind["kind"] in reach, f"the kind can reach {stop}")
        role = tip.get("role", "both")
        welcome = role == "both" and (tip is garage or self.settings["shared_tipping"])
        self.require(role == "tip" or welcome, f"the truck may unload at {tip['id']}")
        self.require(stream in (tip.get("accepts") or [stream]), f"{tip['id']} accepts {stream}")
        self.require(garage.get("role") != "tip", f"{garage['id']} keeps trucks")
        self.intake[tip["id"], route["day"]] += litres
        self.week["tipping"] += kg / 1000 * tip.get("cost_per_tonne", 0)
        return litres

    def check_sites(self):
        used = {route[key] for route in self.routes for key in ("depot", "tip")}
        for name, site in self.sites.items():
            if name in self.plan["open_depots"]:
                self.require(site.get("status") != "closed", f"{name} is ruled out")
            else:
                self.require(name not in used and site.get("status") != "open", f"{name} is open")
        for (name, _), litres in self.intake.items():
            limit = self.own(self.sites[name], "capacity", "depot_capacity")
            self.at_most(f"intake of {name}", litres, limit)

    # settings.md

    def check_cost(self):
        sites = [self.sites[name] for name in self.plan["open_depots"]]
        self.week["sites"] = sum(self.own(site, "weekly_cost") for site in sites)
        rate, weeks = self.settings["discount_rate"], int(self.settings["weeks"])
        counted_weeks = sum((1 + rate) ** (-k / 52) for k in range(1, weeks + 1))
        cost = {part: counted_weeks * money for part, money in self.week.items()}
        cost["opening"] = sum(self.own(site, "opening_cost") for site in sites)
        cost["total"] = sum(cost.values())
        self.require(set(cost) == set(self.plan["cost"]), "the cost has these parts and no other")
        for part, money in cost.items():
            self.same(f"cost of {part}", self.plan["cost"][part], money)
        self.same("the week's distance", self.plan["distance"], self.km)
