"""The dated plan: one pass over the network, each SKU netted after everything that draws on it."""

from engine.mrp.inputs import PlanInputs
from engine.mrp.planning import plan_network
from engine.mrp.time_phased import TimePhased
