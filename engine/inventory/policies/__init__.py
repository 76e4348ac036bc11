"""The methods at work: safety stock, order point and order level of every SKU in a network."""

from engine.inventory.policies.company import CompanyFigures, VendorDelays
from engine.inventory.policies.controls import stock_policies
from engine.inventory.policies.reach import SkuDemand, demand_reaching
from engine.inventory.policies.targets import with_shared_bars
