"""Where in a network to hold safety stock: the guaranteed-service model of Graves and Willems."""
