"""Proven optima of tiny scenarios: price every round of collection, and choose among them."""
