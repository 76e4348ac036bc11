"""Settings of the link to the company's own system."""

from domain.fields import Days
from domain.settings import SettingsGroup


class ConnectionSettings(SettingsGroup):
    confirm_days: Days = 7
    """Days for which an order that Plenish released stays open, although the company's system does not list it yet."""
