"""What-if copies of the company. The database itself makes and drops them."""

from persistence.scenarios import (
    Scenario,
    create_scenario,
    drop_scenario,
    list_scenarios,
    origin_location,
    scenario_location,
)
