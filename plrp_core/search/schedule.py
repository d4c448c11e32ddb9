"""The tuned constants that divide the search's effort. One set serves every instance.

Temperatures are multiples of a typical leg's cost. Shares are fractions of an epoch.
"""

HOT = 1.5
COLD = 0.02

EPOCH_STEPS = 100
"""Times the square of the visits: an epoch longer than this finds nothing more."""
SHORTEST_EPOCH = 30_000
FRUITLESS_EPOCHS = 3
"""So many in a row end the search early."""

WARM_SHARE = 0.1
WARM = 0.1
"""A start plan is first polished gently, before hotter annealing forgets its shape."""

SCREENING_WORK = 10
"""Table cells that screening may read for each step of the epoch."""
RACE_SHARE = 0.35
RACE_HOT = 0.5
MOST_ENTRANTS = 64
ENTRANT_STEPS = 10
"""For each visit, in the race's first round."""

MOST_MEMBERS = 12
FOUNDER_STEPS = 3.0
"""Times the square of the visits, for each plan that founds the population."""
FOUNDING_SHARE = 0.5
FOUNDING_STAGES = 8
BREEDING_STEPS = 500
"""For each visit. With fewer in an epoch, breeding gains less than annealing for longer."""
CHILD_HOT = 0.15
CHILD_STEPS = 30
"""For each visit that the child changes."""
BROOD = 3
"""Children for each thread in a generation."""
APART = 0.3
"""The share of their legs in which members must differ at first; it falls to none."""
INHERITED = 0.5
"""The most of its routes that the second parent passes on."""
DEPOT_MUTATIONS = 0.15
FLEET_MUTATIONS = 0.15
FOCUS = 1
USE = 0.95
DEBUG = 0
