"""What an area's files show, year by year. After an earlier base year, it is the outcome to compare with."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from popproj.baselines.area.events import Counts
from popproj.baselines.area.moves import Moves
from popproj.baselines.area.nation import FIRST_YEAR
from popproj.baselines.area.standard_events import INWARD, OUTWARD
from popproj.baselines.area.stocks import Stocks
from popproj.baselines.area.totals import yearly_sums
from popproj.baselines.area.vital_rates import Vital
from popproj.baselines.observed import history_of
from popproj.model.arrays import WOMEN, Array
from popproj.model.baseline import History
from popproj.model.indicators import age_bands


def dwellings_of(rows: Mapping[str, pd.DataFrame], years: int) -> dict[str, Array]:
    """[year]: the dwellings completed, as the history names them."""
    whole, houses, flats = (yearly_sums(rows[measure], years) for measure in ("dwellings", "houses", "flats"))
    whole = np.where(np.isnan(whole), houses + flats, whole)
    return {"dwellings": whole, "dwellings_houses": houses, "dwellings_flats": flats}


def area_history(
    stocks: Stocks,
    events: Mapping[str, Counts],
    expected: Mapping[str, Array],
    fertility: Vital,
    moves: Moves,
    others: Mapping[str, Array],
) -> History:
    """`others` are the series that are complete as they are, the total population among them."""
    population = np.where(stocks.counted[:, None, None, None], stocks.population[:, None], np.nan)
    names = ("age_0_19", "age_20_64", "age_65_plus")
    series = dict(others) | {name: part.count(population) for name, part in zip(names, age_bands(), strict=True)}
    unknown = np.full(len(population), np.nan)
    yearly = {measure: counts.yearly(expected[measure]) for measure, counts in events.items()}
    series |= {measure: yearly[measure] for measure in ("births", "deaths") if measure in yearly}
    # The summary's immigrants and emigrants are all who move in and out.
    for whole, (domestic, foreign) in (("in_moves", INWARD), ("out_moves", OUTWARD)):
        within, abroad, everyone = (yearly.get(measure, unknown) for measure in (domestic, foreign, whole))
        series[foreign] = np.where(np.isnan(everyone), within + abroad, everyone)
        series[domestic] = np.where(np.isnan(within), everyone - abroad, within)
    both_ends = stocks.counted & np.roll(stocks.counted, 1)
    # The exposure is at least one year, or a mother who has just moved in would give a tiny area an enormous rate.
    rates = fertility.events[:, WOMEN] / np.maximum(stocks.exposure[:, WOMEN], 1)
    series["tfr"] = np.where(both_ends, rates.sum(axis=1), np.nan)
    series = dict(history_of(FIRST_YEAR, series).series)
    net = series["net_migration"]
    series["net_migration"] = np.where(np.isnan(net) & both_ends, moves.net.sum(axis=(1, 2)), net)
    first, last = np.flatnonzero(np.isfinite(list(series.values())).any(axis=0))[[0, -1]].tolist()
    shown = {name: values[first : last + 1] for name, values in series.items() if np.isfinite(values).any()}
    return History(FIRST_YEAR + first, shown)
