"""How many values the inputs of a method may hold when they come from outside. It is checked before anything else.

At its limit a method takes seconds and less than 2 GB; `tests/limits` tries each. Where one number sets the size of the
work, its annotation or the method bounds it.
"""

import math
from collections.abc import Mapping

USUAL_LIMIT = 300_000
# The work of these grows faster than their inputs, or is dear for each value.
_LOWER_LIMITS = {
    1_000: "postponement_variety",
    3_000: "cycle_safety_stock cycle_selection_lagrangian dynamic_lot_size_general",
    4_000: "location_forecast shortest_path_lot_sizing wagner_whitin",
    6_000: "line_balance_optimal",
    10_000: """
        capacitated_lot_sizing cycle_selection demand_location_assignment job_bill_of_material least_unit_cost
        least_unit_cost_buy parameter_search part_period_balancing silver_meal
        stepped_workforce_plan transfer zero_inventory_plan
        flow_shop_cds job_shop_dispatch job_shop_optimal single_machine_optimal""",
    30_000: "location_order_point_level ranked_positional_weight transshipment_lp",
    50_000: "lagrange_exchange_curve line_balance_fixed_stations low_demand_table product_mix_lp",
    100_000: """
        aggregate_plan_lp deseasonalized_smoothing level_schedule limit_buy single_product_plan_lp
        workforce_planning_lp""",
}
OWN_LIMITS = {name: limit for limit, names in _LOWER_LIMITS.items() for name in names.split()}
# Two inputs whose lengths multiply, and the limit of their product. A whole number stands for a length.
_PRODUCT_LIMITS = {
    "cycle_selection": ("items", "candidates", 10_000),
    "cycle_selection_lagrangian": ("items", "candidates", 5_000),
    "lagrange_exchange_curve": ("parts", "lagrange_parameters", 100_000),
    "moving_average": ("demands", "window", 100_000_000),
    "mrp_plan": ("items", "horizon", 1_000_000),
}


def most_values(method: str) -> int:
    return OWN_LIMITS.get(method, USUAL_LIMIT)


def limit_in_words(method: str) -> str:
    words = f"{most_values(method):,} values"
    return words + (", and {2:,} for {0} × {1}".format(*both) if (both := _PRODUCT_LIMITS.get(method)) else "")


def is_beyond_limit(method: str, inputs: Mapping[str, object]) -> bool:
    if count_values(inputs, most_values(method)) > most_values(method):
        return True
    if method not in _PRODUCT_LIMITS:
        return False
    one, other, most = _PRODUCT_LIMITS[method]
    return _length(inputs.get(one)) * _length(inputs.get(other)) > most


def _length(value: object) -> int:
    """0 for what the method is about to refuse anyway."""
    if isinstance(value, list | tuple | Mapping):
        return len(value)
    try:
        return int(float(str(value)))
    except (ValueError, OverflowError):
        return 0


def count_values(inputs: object, enough: float = math.inf) -> int:
    """The numbers, texts and other single values inside. Counting stops soon after `enough`."""
    count, waiting = 0, [inputs]
    while waiting and count + len(waiting) <= enough:
        value = waiting.pop()
        parts = value.values() if isinstance(value, Mapping) else value if isinstance(value, list | tuple) else ()
        inner = [part for part in parts if isinstance(part, dict | list | tuple)]
        count += max(len(parts) - len(inner), not inner)
        waiting += inner
    return count + len(waiting)
