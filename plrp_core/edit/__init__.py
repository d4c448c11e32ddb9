"""Changing a scenario's customers and depots. Every edit gives a new scenario."""
