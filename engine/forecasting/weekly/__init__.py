"""The `auto` forecast for a SKU whose history is kept by day or by week."""
