"""Stock controls: safety stock, order point and order level."""

from engine.inventory.lagrange import (
    Part,
    group_percent_fill,
    lagrange_exchange_curve,
    lagrange_group_summary,
    lagrange_parameter_for_target,
)
from engine.inventory.late_deliveries import (
    late_delivery_percent_fill,
    safety_time_factor_fit,
    safety_time_stock,
    vendor_delivery_measures,
    vendor_safety_time,
)
from engine.inventory.lead_time import lead_time_demand, lead_time_distribution_choice, months_supply_safety_stock
from engine.inventory.lost_sales import lost_sales_estimate, lost_sales_target_percent_fill
from engine.inventory.low_demand import (
    low_demand_order_point_level,
    low_demand_percent_fill,
    low_demand_table,
    poisson_demand,
)
from engine.inventory.normal_tables import (
    normal_probability,
    safety_factor_from_partial_expectation,
    safety_factor_from_probability,
    standard_normal_measures,
    truncated_normal_location,
    truncated_normal_measures,
)
from engine.inventory.placement.stages import Stage, safety_stock_placement
from engine.inventory.replenishment import buy_quantity_constraints, order_point_order_level, replenish_buy
from engine.inventory.safety_stock import (
    lagrange_safety_stock,
    percent_fill_safety_stock,
    service_level_safety_stock,
    truncated_lagrange_safety_stock,
    truncated_percent_fill_safety_stock,
    truncated_service_level_safety_stock,
)
from engine.inventory.sizes import sku_replenishment
from engine.inventory.stock_measures import average_demand_per_sku, group_turnover, stock_measures, stock_sensitivity

__all__ = [
    "Part",
    "Stage",
    "average_demand_per_sku",
    "buy_quantity_constraints",
    "group_percent_fill",
    "group_turnover",
    "lagrange_exchange_curve",
    "lagrange_group_summary",
    "lagrange_parameter_for_target",
    "lagrange_safety_stock",
    "late_delivery_percent_fill",
    "lead_time_demand",
    "lead_time_distribution_choice",
    "lost_sales_estimate",
    "lost_sales_target_percent_fill",
    "low_demand_order_point_level",
    "low_demand_percent_fill",
    "low_demand_table",
    "months_supply_safety_stock",
    "normal_probability",
    "order_point_order_level",
    "percent_fill_safety_stock",
    "poisson_demand",
    "replenish_buy",
    "safety_factor_from_partial_expectation",
    "safety_factor_from_probability",
    "safety_stock_placement",
    "safety_time_factor_fit",
    "safety_time_stock",
    "service_level_safety_stock",
    "sku_replenishment",
    "standard_normal_measures",
    "stock_measures",
    "stock_sensitivity",
    "truncated_lagrange_safety_stock",
    "truncated_normal_location",
    "truncated_normal_measures",
    "truncated_percent_fill_safety_stock",
    "truncated_service_level_safety_stock",
    "vendor_delivery_measures",
    "vendor_safety_time",
]
