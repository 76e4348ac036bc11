"""The earliest day for which a quantity can be promised without hurting anything already booked."""

from engine.promising.capable import earliest_promise
from engine.promising.paths import SupplyPaths
