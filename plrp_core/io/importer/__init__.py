"""From tables to a scenario, for the dashboard, the command line and the library alike.

`preview.preview` reads tables under the user's `Choices`. What it works out by itself it tells in
notes, and what it cannot tell it asks as questions, whose answers go back into the choices.
"""
