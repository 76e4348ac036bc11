"""The forecast in force as a planner sees and changes it."""
