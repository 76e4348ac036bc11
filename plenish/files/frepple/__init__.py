"""Reads frePPLe's import tables as ours, and says what has no counterpart."""

from plenish.files.frepple.model import model_sheets
from plenish.files.frepple.translation import translate
