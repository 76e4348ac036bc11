"""Checks parsed tables against the database and stores them, all or nothing."""

from workers.actions.importing.incoming import Incoming, LeftOut, Standing
from workers.actions.importing.job import ImportReport, import_into, import_tables
from workers.actions.importing.totals import SourceTotal
