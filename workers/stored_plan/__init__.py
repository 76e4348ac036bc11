"""The stored plan as other jobs read it: by day, in coarse periods, and pegged."""
