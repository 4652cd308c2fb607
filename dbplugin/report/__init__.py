"""Stored answers for people: in words, as figures, and as one page."""
