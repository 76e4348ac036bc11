"""Takes the items of the setting non_stock_items out of the plan."""

from dataclasses import replace

import numpy as np

from domain.columns import positions, texts
from domain.company import MasterData
from domain.settings.forecasting import ForecastSettings


def without_non_stock(master: MasterData) -> MasterData:
    """Their SKUs get no forecast and no orders."""
    if not (codes := ForecastSettings.of(master.settings).non_stock):
        return master
    listed = positions(master.skus["item"], texts(codes)) >= 0
    fields = {name: np.where(listed, "none", master.skus[name]) for name in ("policy", "forecast_method")}
    return replace(master, skus=master.skus | fields)
