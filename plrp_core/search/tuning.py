"""The tuned constants of a run's course. One set serves every scenario.

Temperatures are multiples of the cost of a typical drive from stop to stop. Those of the compiled
moves are in `kernels/tuning.py`.
"""

# Temperatures
HOT = 2.5
"""Where annealing starts if each visit gets `HOT_STEPS`. With fewer it starts cooler."""
HOT_STEPS = 500
ROUTES_ONLY = 0.3
"""Multiplies `HOT` where no pickup has a choice of days, or a window."""
WARM = 0.25
"""Mends a good plan without melting it."""
COOL = 0.08
"""Where a large plan ends, which has no time to gain from more."""
COLD = 0.03

# Attempts
ATTEMPT_STEPS = 100
"""For each visit squared. Past that, starting afresh gains more than going on."""
SHORTEST_ATTEMPT = 30_000
HEATS = (1, 3, 9)
"""Multiply the heat of attempts that gain nothing, in turn."""
PATIENCE = 9
"""A run ends after so many of those in a row."""
MORE_RULES = 3
"""Multiplies `ATTEMPT_STEPS` where there are also tips, kinds or hours to get right."""
START_SHARE = 0.1
"""Of an attempt, spent on a start plan before other sites are tried."""

# Siting
SCREENING_WORK = 30
"""Table cells that estimates may read, for each step of the attempt."""
BUILDING_WORK = 800
"""And for each visit while the first plan is built, which takes about as long."""
THOROUGH_STEPS = 100
"""For each visit. With fewer they read less, as the routes need the time more."""
HASTY_DRIVING = 0.2
"""With none, fleets are sized for so much more driving, as rough routes tangle in a tight one."""
RACE_SHARE = 0.2
"""Of an attempt. It is less with more than `RACE_DEPOTS` garages, as estimates are then surer."""
RACE_DEPOTS = 4
RACE_HOT = 0.8
ENTRANT_STEPS = 10
"""For each visit, in an entrant's first round; `FLEET_STEPS` if it must also fit a fleet."""
FLEET_STEPS = 30

# Blocks
BLOCKS_STEPS = 2000
"""With fewer for each visit, a run begins with blocks of pickups."""
BLOCKS_SHARE = 0.35
"""Of what the race leaves."""
BLOCKS_COOL = 0.15
"""Where they end, as a multiple of their own longer legs."""
AFTER_BLOCKS = 0.6
"""Multiplies the heat at which the pickups then start."""

# Breeding
BREEDING_STEPS = 2
"""For each visit squared, like the next three. With fewer, all threads anneal one plan."""
ONE_DAY_BREEDING_STEPS = 8
"""Without days to choose, annealing seldom sticks, and stays the better for longer."""
FOUNDING_STEPS = 15
FOUNDER_STEPS = 4
FOUNDING_SHARES = (0.3, 0.85)
COOLER = 0.8
"""Each founder starts so much cooler than the last, as hot ones tend to end alike."""
CHILD_STEPS = 30
"""For each visit that a child has changed."""
CHILD_HOT = 0.1
"""Where a child starts. It is only mended, as its parents' routes are good already."""
APART = 0.2
"""The part of their legs by which survivors must differ at first."""
