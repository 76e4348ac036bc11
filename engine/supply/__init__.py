"""What follows from an order's supply option: its release and arrival, its size, and what it draws.

Each rule is written once, as a subroutine. The kernels compile it in, and all other code calls the same function.
"""
