"""The variable neighbourhood search over routes, visit days and depots."""
