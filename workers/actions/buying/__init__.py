"""Purchase orders, one-off buys and vendors."""
