"""Seasonal indices, shrunk towards 1 as far as they could be noise."""

from dataclasses import dataclass

import numpy as np

from engine.forecasting.batch import YEAR, discount_weights, weighted_mean
from engine.forecasting.cleaning import robust_sigma
from engine.numerics.portions import ratio

_HARMONICS = np.arange(1.0, 7)
_FREEDOM = np.array([2, 2, 2, 2, 2, 1.0])[:, None]
# Candidate patterns: none, then jagged to smooth ones from faint to overwhelming, as signal-to-noise by harmonic.
_SIGNALS = np.array(
    [0 * _HARMONICS]
    + [strength * (1 + decay) * _HARMONICS**-decay for decay in (0, 1, 2) for strength in 4 ** np.arange(-0.5, 6)]
    + [np.full(6, 1e9)]
)[:, :, None]
# Before the history is seen, a pattern is as likely as none.
_LOG_PRIOR = np.log([0.5] + [0.5 / (len(_SIGNALS) - 1)] * (len(_SIGNALS) - 1))[:, None]
_DISCOUNT = 0.98
# The odds assume normal noise, and two lumps in the same month of the year pass them too easily.
_SPARSE_DOUBT = 0.05
_PEAK_SIGMAS, _PEAK_TIMES, _PEAK_SHARE = 3, 1.5, 0.8


@dataclass(frozen=True)
class Season:
    indices: np.ndarray
    """For each month of the history and then of the horizon."""
    parameters: np.ndarray
    """How many figures were in effect fitted: 0 for no pattern, 11 for one taken at face value."""
    likely: np.ndarray


def estimate_season(demands: np.ndarray, horizon: int, *, sparse: bool) -> Season:
    """Takes each month's ratio to the trend, and keeps of each harmonic what is expected to be signal."""
    months = len(demands)
    if months < 2 * YEAR:
        return _peaks_seen_twice(demands, horizon)
    # A trend drawn through a few sales would follow them, and make each look like a season.
    trend = np.ones_like(demands) * demands.mean(axis=0) if sparse else _trend(demands)
    position = np.arange(months) % YEAR
    ratios, weights = demands / trend, discount_weights(months, _DISCOUNT) * trend
    weights /= _by_position(weights)[position]
    raw, overlap = _by_position(weights * ratios), _by_position(weights**2)
    residuals = np.sqrt(weights) * (ratios - raw[position])
    scatter = (residuals**2).sum(axis=0) / (1 - overlap).sum(axis=0)
    noise = scatter * overlap.mean(axis=0) * _colour(residuals) + 1e-12

    spectrum = np.fft.rfft(raw, axis=0)
    power, residual_freedom = abs(spectrum[1:]) ** 2 / YEAR / noise, months - YEAR - 1
    unexplained = residual_freedom + (_FREEDOM * power / (1 + _SIGNALS)).sum(axis=1)
    evidence = _LOG_PRIOR - (_FREEDOM * np.log1p(_SIGNALS)).sum(axis=1) / 2 - (months - 2) / 2 * np.log(unexplained)
    belief = np.exp(evidence - evidence.max(axis=0))
    belief /= belief.sum(axis=0)
    kept = (belief[:, None] * (_SIGNALS / (1 + _SIGNALS))).sum(axis=0)
    likely = belief[0] < (_SPARSE_DOUBT if sparse else 0.5)
    kept *= likely
    spectrum[1:] *= kept
    indices = ratio(np.fft.irfft(spectrum, YEAR, axis=0), raw.mean(axis=0), 1).clip(0)
    return Season(indices[np.arange(months + horizon) % YEAR], (_FREEDOM * kept).sum(axis=0), likely)


def _peaks_seen_twice(demands: np.ndarray, horizon: int) -> Season:
    """Under two years, only a month that stood far above the usual in both years has an index of its own."""
    months, count = demands.shape
    usual = np.median(demands, axis=0)
    scale = robust_sigma(demands, usual).clip(1)
    is_high = demands > np.maximum(usual + _PEAK_SIGMAS * scale, _PEAK_TIMES * usual)
    peak = np.zeros((YEAR, count), bool)
    peak[: max(months - YEAR, 0)] = is_high[YEAR:] & is_high[: max(months - YEAR, 0)]
    in_peak = peak[np.arange(months) % YEAR]
    # Two orders of a slow item can share a month by chance, so its peak must be longer and hold most of its sales.
    convincing = (peak.sum(axis=0) > 1) & ((demands * in_peak).sum(axis=0) > _PEAK_SHARE * demands.sum(axis=0))
    likely = peak.any(axis=0) & ((usual > 0) | convincing)
    if not likely.any():
        return Season(np.ones((months + horizon, count)), np.zeros(count), likely)
    pattern = np.where(peak, _by_position(demands) / 2, weighted_mean(demands, ~in_peak))
    indices = np.where(likely, ratio(pattern, pattern.mean(axis=0)), 1)
    return Season(indices[np.arange(months + horizon) % YEAR], peak.sum(axis=0) * likely, likely)


def _trend(demands: np.ndarray) -> np.ndarray:
    """The centred yearly average, carried to both ends along its last year's slope, and kept clear of zero."""
    totals = np.vstack([np.zeros(demands.shape[1]), demands.cumsum(axis=0)])
    yearly = (totals[YEAR:] - totals[:-YEAR]) / YEAR
    centred, years = (yearly[1:] + yearly[:-1]) / 2, np.arange(1, YEAR // 2 + 1)[:, None] / YEAR
    head = np.maximum(centred[0] - (yearly[YEAR] - yearly[0]) * years[::-1], centred[0] / 2)
    tail = np.maximum(centred[-1] + (yearly[-1] - yearly[-YEAR - 1]) * years, centred[-1] / 2)
    return np.maximum(np.vstack([head, centred, tail]), demands.mean(axis=0) / 10 + 1e-9)


def _colour(residuals: np.ndarray) -> np.ndarray:
    """Noise that lingers from month to month, as after a step, makes slow waves that are no season."""
    lingering = ratio((residuals[1:] * residuals[:-1]).sum(axis=0), (residuals**2).sum(axis=0)).clip(0, 0.9)
    return (1 - lingering**2) / (1 - 2 * lingering * np.cos(2 * np.pi * _HARMONICS[:, None] / YEAR) + lingering**2)


def _by_position(values: np.ndarray) -> np.ndarray:
    return np.array([values[position::YEAR].sum(axis=0) for position in range(YEAR)])
