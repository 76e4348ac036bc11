"""The one view of a plan. Whatever shows, explains, pegs, loads or promises asks it, and derives nothing again."""

from engine.view.memory import PlanMemory
from engine.view.plan_view import Loaded, PlanView
