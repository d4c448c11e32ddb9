"""Maps, charts, tables and exports, each a function of a scenario or a plan."""
