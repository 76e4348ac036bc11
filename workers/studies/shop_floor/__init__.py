"""Dispatching, assembly lines and lean sizing, all from the stored plan."""
