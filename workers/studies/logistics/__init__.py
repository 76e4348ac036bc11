"""Studies of the network, its docks, its rebuilds and its partners."""
