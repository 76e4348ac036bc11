"""The machines and crews that make things, and the work each item asks of them."""

from typing import Annotated

from domain.fields import Code, Count, Day, Days, ItemCode, Key, LocationCode, Money, Number, ResourceCode
from domain.tables import Entity


class Resource(Entity):
    """Machines, lines and crews."""

    table = "resources"

    resource: Annotated[Code, Key]
    """The resource's code."""
    location: LocationCode
    """Where it stands."""
    hours_per_day: Number
    """Hours it can work on a working day."""
    cost_per_hour: Money | None = None
    """Cost of one hour."""
    pool: Code | None = None
    """A code that it shares with the resources that can do the same work. A routing step may name that instead."""


class ResourceHours(Entity):
    """Days on which a resource works other hours than usual: overtime, a second shift, a shutdown."""

    table = "resource_hours"

    resource: Annotated[ResourceCode, Key]
    """The resource."""
    start: Annotated[Day, Key]
    """The first day. Where two rows overlap, the one that starts later counts."""
    end: Day | None = None
    """The last day. Empty: the same as start."""
    hours_per_day: Number
    """Its hours on each working day of its location, instead of the usual ones."""


class RoutingStep(Entity):
    """The steps by which an item is made."""

    table = "routings"

    item: Annotated[ItemCode, Key]
    """The item that is made."""
    step: Annotated[Count, Key]
    """Steps are done in rising order."""
    resource: ResourceCode
    """The resource that does the step, or a pool, of which any one member may do it."""
    setup_hours: Number = 0
    """Hours per order."""
    run_hours: Number
    """Hours per unit."""
    offset_days: Days = 0
    """Working days after the order's release."""
