"""Straight-line and road distances behind one interface, `interface.Travel`."""
