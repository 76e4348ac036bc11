"""What is derived from the plan whenever it is asked for."""
