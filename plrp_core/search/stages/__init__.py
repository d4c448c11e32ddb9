"""The stages of a run, which `run.py` lists in order."""
