"""What every job runs on: its record, leases, the clock and the broker."""
