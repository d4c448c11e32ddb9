"""The arc-flow model of section 4 of Noreña-Zapata et al. (2024), corrected."""
