"""Runs the algorithms on a stored graph and turns their arrays into tables."""
