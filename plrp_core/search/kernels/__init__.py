"""The compiled half of the search. Nothing here allocates, locks or knows of waste."""
