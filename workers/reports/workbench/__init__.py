"""What the workbench shows and changes, loaded for a few SKUs at a time."""
