"""Adds, changes and deletes single rows of any input table, with a record of it, and takes that back."""

from workers.actions.changing.job import change_rows, change_within, undo_change
