"""The link to the company's own system: sync reads from it, and push sends to it."""
