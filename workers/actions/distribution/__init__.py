"""Stock between locations."""
