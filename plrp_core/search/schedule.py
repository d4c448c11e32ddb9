"""The tuned constants that divide the search's effort. One set serves every instance.

Temperatures are multiples of a typical leg's cost. Shares are fractions of an epoch.
"""

HOT = 1.5
COLD = 0.02
ROUTES_ONLY = (0.3, 0.01)
"""Hot and cold where no pickup has a choice of days: routes rearrange at less heat than weeks."""
HELD_CHEAPEST = 0.3
HELD_DEAREST = 0.15
"""Over the temperature, and over its square, these bound a limit's price while a fleet is held.

Only a good plan fits a tight fleet: a high price would freeze the search while it is hot, and a low
one would leave it just past the limit when it is cold.
"""

EPOCH_STEPS = 100
"""Times the square of the visits: starting afresh finds more than a longer epoch would."""
SHORTEST_EPOCH = 30_000
FRUITLESS_EPOCHS = 3
"""So many in a row end the search early."""

WARM_SHARE = 0.1
WARM = 0.1
"""A start plan is first polished gently, before hotter annealing forgets its shape."""

SCREENING_WORK = 30
"""Table cells that screening may read for each step of the epoch."""
RACE_SHARE = 0.35
RACE_DEPOTS = 4
"""Larger sets differ by too little for a race to tell, so it gets less time in proportion."""
RACE_HOT = 0.5
MOST_ENTRANTS = 64
ENTRANT_STEPS = 10
"""For each visit, in the race's first round."""

PILOT_SHARE = 0.04
"""This and the next few are for the race where trucks have a cost."""
FLEET_STARTS = 4
"""The best sets without regard to trucks, from which the best with trucks are sought."""
FLEET_SHARE = 0.25
DOUBT = 0.008
"""Sets enter only if estimated within this part of the pilot's running cost of the best."""
FLEET_HOT = 1.0
FLEET_STEPS = 200
"""For each visit and entrant."""
MOST_PAIRS = 8
USES = (1.08, 1.0, 0.93)
"""A truck's time, as the pilot spends it, that a daring, a likely and a safe fleet count on."""
DARING_DOUBT = 0.4
"""The race overrates the cost of a fleet that it could not fit, by up to this part of a truck."""
DARING_TRIES = 2
DARING_SHARE = 0.3
"""Of the time after the race, for each try at making such a fleet feasible."""

REGION_DEPOTS = 3
REGION_VISITS = 1000
"""The least for each region. In smaller ones, too many pickups are held by a border."""
REGION_HOT = 0.7
STREAM_STEPS = 8
"""Times the square of the visits. With fewer, and few threads, each stream is a region."""
STREAM_THREADS = 3
ROUND_STEPS = 12
"""For each visit, before the regions are drawn again."""
FEWEST_ROUNDS = 4
AREA_ROUNDS = 60
STREAM_ROUNDS = 10
"""The most. Streams have no border to move, only room at the depots to share out again."""
SETTLING = 0.15
"""The last rounds go on from the best feasible routes, not from the latest."""

BREEDING_STEPS = 500
"""For each visit. With fewer left, breeding gains less than annealing for longer."""
FOUNDING_STEPS = 15
"""Times the square of the visits, for annealing all the founders, within `FOUNDING_SHARES`."""
FOUNDING_SHARES = (0.3, 0.85)
FOUNDER_STEPS = 4
"""Times the square of the visits, for each founder."""
MOST_FOUNDERS = 12

BROOD = 3
"""Children for each thread in a generation."""
CHILD_HOT = 0.15
CHILD_STEPS = 30
"""For each visit that the child changes."""
INHERITED = 0.5
"""The most of its routes that a donor passes on."""
APART = 0.3
"""The share of their legs in which members must differ at first; it falls to none."""
DEPOT_MUTATIONS = 0.15
FLEET_MUTATIONS = 0.15
