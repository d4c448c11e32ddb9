"""The search where every stop is on a pinned route, as in today's plan. It may break rules."""
