"""The random-key VNS of section 5 of Noreña-Zapata et al. (2024)."""
