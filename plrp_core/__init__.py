"""Plan a city's waste collection: depots, collection days and truck routes."""
