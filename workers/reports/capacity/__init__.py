"""The load on resources."""
