"""Reads the company and its plan for the floors above. Nothing here writes a result."""
