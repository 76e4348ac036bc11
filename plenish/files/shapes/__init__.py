"""Turns reports, joined files and bills by levels into plain rows."""
