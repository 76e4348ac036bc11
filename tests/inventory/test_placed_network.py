"""A seeded network of parts, plant and branches follows the dated plan day by day, with and without placed stock."""

from benchmarks.placed_network import begin, compared, daily_orders, play, seeded_firm


def test_placed_stock_fills_as_much_with_less(tmp_path):
    """To be quick, the forecasts of the first night hold throughout."""
    firm = seeded_firm(products=60, weeks=26, seed=1)
    databases = (begin(firm, tmp_path / f"{way}.db", placed=way) for way in (False, True))
    found = compared(*(play(firm, daily_orders(firm, database, run_every=999)) for database in databases))
    at_once, waiting = found.loc[0, 0], found.loc[5, 0]
    assert abs(at_once["fill_placed"] - at_once["fill_alone"]) < 0.01
    assert at_once["saving"] > 0.05
    # Stock that takes no account of the customers' notice fills far more than its target.
    assert abs(waiting["fill_placed"] - at_once["fill_alone"]) < 0.02
    assert waiting["saving"] > 0.4
