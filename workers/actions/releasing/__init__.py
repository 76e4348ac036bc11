"""Turns planned orders and proposals into open or firm orders."""
