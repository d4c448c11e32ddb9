"""Putting a scenario on real roads. The roads themselves are in `travel`."""
