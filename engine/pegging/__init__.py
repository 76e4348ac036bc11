"""Which supply serves which requirement, and when each will really be there. Derived from a plan, never stored."""

from engine.pegging.flows import Commitments
from engine.pegging.tracing import Pegging
