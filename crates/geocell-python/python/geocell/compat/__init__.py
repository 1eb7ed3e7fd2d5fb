"""Modules that stand in for other packages, so that a script only changes its import."""
