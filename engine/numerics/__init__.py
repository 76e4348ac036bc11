"""Arithmetic that belongs to no one planning topic."""

from typing import Any

Numbers = Any
"""One number, or an array of them."""
