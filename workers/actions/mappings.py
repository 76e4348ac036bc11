"""Columns matched by hand, kept for the next upload. The rules are the queries themselves."""

from persistence.facts.mappings import forget_mapping, keep_mapping, kept_mappings
