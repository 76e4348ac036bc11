"""Side studies that start from the plan: families, crews, the shop floor, logistics and counting."""
