"""How good the data, the forecasts and the stock controls are."""
