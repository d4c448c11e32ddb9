"""The least cost of a scenario, by trying everything. It shares no code with any method.

It works out for itself what a visit collects, who may unload where, which truck may go where and
when, and what that costs. Its clock times lie within one day.
"""

import math
from collections import Counter, namedtuple
from functools import cache
from itertools import pairwise, permutations, product

SLACK = 1e-6
PARTS = slice(2), slice(3, 5)
"""Of HH:MM."""
Model = namedtuple("Model", "name streams litres kg count weekly per_km per_hour range_km")


def models(scenario):
    """The kinds of truck, with the settings filled in."""
    settings = scenario.settings

    def model(row):
        def own(column, usual=None):
            given = getattr(row, column, None), getattr(settings, column, None), usual, math.inf
            return next(value for value in given if value is not None)

        return Model(
            getattr(row, "kind", ""),
            getattr(row, "streams", ()),
            own("capacity", settings.truck_capacity) * own("compaction"),
            *map(own, ("payload", "count", "truck_cost")),
            own("cost_per_km") + settings.co2_price * own("co2_per_km") / 1000,
            *map(own, ("cost_per_hour", "range_km")),
        )

    return [model(row) for row in scenario.trucks or [None]]


def in_time(settings, calls):
    """A call is the minutes of driving, the place whose hours count, and the minutes of work."""

    def minute(clock):
        hours, minutes = (int(clock[part]) - int(settings.shift_start[part]) for part in PARTS)
        return 60 * hours + minutes

    def home_at(break_before):
        now = 0
        for number, (driving, place, work) in enumerate(calls):
            if number == break_before and now > minute(settings.break_until) + SLACK:
                return math.inf
            now += driving
            if number == break_before:
                now = max(now, minute(settings.break_from)) + settings.break_minutes
            if place and place.opens:
                now = max(now, minute(place.opens))
            if place and place.closes and now > minute(place.closes) + SLACK:
                return math.inf
            now += work
        return now

    end = home_at(None)
    if settings.break_minutes and end > minute(settings.break_until) + SLACK:
        end = min(map(home_at, range(len(calls))))
    return end < math.inf and end <= 60 * (settings.shift_hours or math.inf) + SLACK


def least_cost(scenario):
    """Infinite if there is no plan."""
    garages = [d.id for d in scenario.depots if d.status != "closed" and d.role != "tip"]
    tied = [
        index
        for index, pickup in enumerate(scenario.pickups.values())
        if scenario.settings.one_depot_per_customer and pickup.visits > 1
    ]
    return min(
        least_cost_given(scenario, garages, dict(zip(tied, homes, strict=True)))
        for homes in product(garages, repeat=len(tied))
    )


def least_cost_given(scenario, garages, only_garage):
    """`only_garage` holds, by a pickup's index, the one garage that may visit it.

    A visit is a pickup's index and its share of the week. A group is some visits of one stream.
    """
    settings, pickups = scenario.settings, list(scenario.pickups.values())
    site = {depot.id: depot for depot in scenario.depots if depot.status != "closed"}
    kinds = models(scenario)
    # With no table, each stream has trucks of its own.
    fleets = list(product(garages, kinds, [None] if scenario.trucks else scenario.streams))
    counted = [f for f in fleets if f[1].weekly or f[1].count < math.inf]

    def stream_of(group):
        return pickups[group[0][0]].stream

    @cache
    def litres(group):
        return sum(pickups[i].load.litres * pickups[i].visits * share for i, share in group)

    @cache
    def kg(group):
        return sum(pickups[i].load.kg * pickups[i].visits * share for i, share in group)

    def tips_of(garage, stream):
        return [
            tip.id
            for tip in site.values()
            if tip.role == "tip"
            or (tip.role == "both" and (tip.id == garage or settings.shared_tipping))
            if stream in (tip.accepts or [stream])
        ]

    @cache
    def drive(origin, trip, end):
        """Km, fees, and the calls."""
        stops = [pickups[index] for index, _ in trip]
        points = [site[origin].point, *(stop.customer.point for stop in stops), site[end].point]
        legs = [scenario.travel.leg(*ends) for ends in pairwise(points)]
        work, fees = [(None, 0)], 0
        if trip:
            own = site[end].unload_minutes
            work = [(stop.customer, stop.service_minutes) for stop in stops]
            work.append((site[end], settings.unload_minutes if own is None else own))
            fees = settings.route_cost + site[end].cost_per_tonne * kg(trip) / 1000
        calls = [(leg.minutes, *there) for leg, there in zip(legs, work, strict=True)]
        return sum(leg.km for leg in legs), fees, calls

    def may_serve(garage, kind, index):
        named, stream = pickups[index].customer.truck_kinds, pickups[index].stream
        suits = kind.name in (named or [kind.name]) and stream in (kind.streams or [stream])
        return suits and only_garage.get(index, garage) == garage

    @cache
    def truck_costs(garage, kind, group):
        """The cheapest day of one truck, for each way to spread its litres over the tips."""
        costs, tips = {}, tips_of(garage, stream_of(group))
        if not all(may_serve(garage, kind, index) for index, _ in group):
            return costs
        for parts in partitions(group):
            too_full = any(max(litres(p) - kind.litres, kg(p) - kind.kg) > SLACK for p in parts)
            if len(parts) > settings.trips_per_truck or too_full:
                continue
            for trips, ends in product(permutations(parts), product(tips, repeat=len(parts))):
                spread = tuple(sorted(zip(ends, map(litres, trips), strict=True)))
                spread = tuple((t, sum(n for at, n in spread if at == t)) for t in sorted({*ends}))
                for orders in product(*map(permutations, trips)):
                    drives = list(map(drive, (garage, *ends), (*orders, ()), (*ends, garage)))
                    km, fees = (sum(each[figure] for each in drives) for figure in (0, 1))
                    calls = [call for each in drives for call in each[2]]
                    hours = sum(driving + work for driving, _, work in calls) / 60
                    price = fees + kind.per_km * km + kind.per_hour * hours
                    cheaper = price < costs.get(spread, math.inf)
                    if cheaper and km <= kind.range_km + SLACK and in_time(settings, calls):
                        costs[spread] = price
        return costs

    def fits(groups, trucks, out):
        intake = Counter()
        for group, (_, spread, *_) in zip(groups, trucks, strict=True):
            for (tip, load), stream in product(spread, (None, stream_of(group))):
                intake[tip, stream] += load
        return all(
            load <= scenario.capacity(site[tip], stream) + SLACK
            for (tip, stream), load in intake.items()
        ) and all(count <= scenario.truck_limit(site[garage]) for (garage, _), count in out.items())

    @cache
    def day_costs(due):
        """The cheapest day for each set of sites and number of trucks out of each fleet."""
        costs = {}
        for groups in partitions(due):
            if any(len({pickups[index].stream for index, _ in group}) > 1 for group in groups):
                continue
            ways = [
                [
                    (h, *way, k)
                    for h in garages
                    for k in kinds
                    for way in truck_costs(h, k, g).items()
                ]
                for g in groups
            ]
            for trucks in product(*ways):
                out = Counter((t[0], stream_of(g)) for t, g in zip(trucks, groups, strict=True))
                if fits(groups, trucks, out):
                    used = frozenset(
                        s for home, spread, *_ in trucks for s in (home, *dict(spread))
                    )
                    sent = Counter(
                        (t[0], t[3], None if scenario.trucks else stream_of(g))
                        for t, g in zip(trucks, groups, strict=True)
                    )
                    key = used, tuple(sent[fleet] for fleet in counted)
                    costs[key] = min(sum(t[2] for t in trucks), costs.get(key, math.inf))
        return costs

    @cache
    def week_costs(days):
        """The cheapest days for each set of sites and number of trucks owned."""
        if not days:
            return day_costs(())
        costs = {}
        for ((sites, owned), before), ((used, out), today) in product(
            week_costs(days[:-1]).items(), day_costs(days[-1]).items()
        ):
            key = sites | used, tuple(map(max, owned, out))
            costs[key] = min(before + today, costs.get(key, math.inf))
        return costs

    def total(used, owned, running):
        opened = [each for each in site.values() if each.id in used or each.status == "open"]
        bought = Counter()
        for (_, kind, _), trucks in zip(counted, owned, strict=True):
            bought[kind] += trucks
        if any(trucks > kind.count for kind, trucks in bought.items()):
            return math.inf
        weekly = running + sum(kind.weekly * trucks for kind, trucks in bought.items())
        weekly += sum(
            settings.weekly_cost if s.weekly_cost is None else s.weekly_cost for s in opened
        )
        return sum(map(scenario.opening_cost, opened)) + settings.paid_weeks * weekly

    def share(pattern, day):
        if settings.accrual == "even":
            return 1 / len(pattern)
        before = pattern[pattern.index(day) - 1]
        return ((day - before) % 7 or 7) / 7

    def visits(patterns, day):
        return tuple((index, share(on, day)) for index, on in enumerate(patterns) if day in on)

    weeks = {
        tuple(sorted(visits(patterns, day) for day in scenario.calendar.days))
        for patterns in product(*(pickup.patterns for pickup in pickups))
    }
    totals = (total(*key, cost) for week in weeks for key, cost in week_costs(week).items())
    return min(totals, default=math.inf)


def partitions(items):
    if not items:
        yield []
        return
    for others in partitions(items[1:]):
        yield [items[:1], *others]
        for index, group in enumerate(others):
            yield [*others[:index], items[:1] + group, *others[index + 1 :]]
