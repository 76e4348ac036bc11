"""Dates that can be promised, and their booking."""
