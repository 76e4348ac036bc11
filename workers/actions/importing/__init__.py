"""Checks parsed tables against the database and stores them, all or nothing."""

from workers.actions.importing.incoming import Incoming
from workers.actions.importing.job import ImportReport, import_into, import_tables
