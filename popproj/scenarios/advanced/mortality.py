"""Death rates that fall from the first year's at a pace by age, which Lee-Carter or the simple trend can estimate."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from popproj.methods.mortality_trend import remaining_share, stepped_down
from popproj.methods.published import table
from popproj.model.arrays import SEXES, TINY, Array
from popproj.model.assumptions import Assumptions
from popproj.model.baseline import LAST_YEAR, Baseline, Status
from popproj.scenarios.advanced.model import Inputs, Model, as_points, report_of_2012
from popproj.scenarios.advanced.setting import OLDEST, Setting, Value
from popproj.scenarios.levels import Levels
from popproj.text import Text
from popproj.typed_numbers import PERCENT, PERCENT_A_YEAR, WHOLE

_MEN_AS_WOMEN_AFTER = 34
_LEAST_RATE, _HIGHEST_RATE = 1e-15, 2.0
_SAME_FALL = 0.005
"""Log death rates that differ by less than this on average count as the same."""
_STEADY = 0.2
"""A pace that varies by less than this share over the years is shown as constant."""
_TELLING_AGES = slice(60, 90)
"""Most deaths are at these ages, so they decide how well a pace fits."""
_PACE = Setting(
    "pace",
    Text("Yearly fall in death rates", "Årlig minskning av dödstalen"),
    PERCENT_A_YEAR,
    Text("The pace runs straight between the ages given.", "Takten går rakt mellan de åldrar som anges."),
    lowest=-10,
    highest=15,
    kind="ages",
    recorded_in="pace-source",
)


def steps_of_2011(baseline: Baseline) -> Levels:
    """SCB's stepping down in its round of 2011, as many years after this base year."""
    steps = ((10, 100.0), (15, 75.0), (25, 75.0), (30, 50.0))
    return tuple((baseline.base_year + years, share) for years, share in steps)


class MortalityPace(Model):
    key = "mortality-pace"
    title = Text("Lee-Carter and trend", "Lee-Carter och trend")
    summary = Text(
        "Death rates start as in the projection's first year, and fall by so many per cent a year at each age. "
        "Change the projection's pace, or estimate one from your own deaths and population.",
        "Dödstalen börjar som i framskrivningens första år och sjunker med ett visst antal procent per år i varje "
        "ålder. Ändra framskrivningens takt, eller skatta en ur egna uppgifter om döda och folkmängd.",
    )
    settings = (
        _PACE.of("women", Text("Women", "Kvinnor")),
        _PACE.of("men", Text("Men", "Män")),
        Setting(
            "pace-share",
            Text("Share of that pace", "Andel av den takten"),
            PERCENT,
            Text(
                "At 75, death rates fall three quarters as fast that year.",
                "Vid 75 sjunker dödstalen tre fjärdedelar så fort det året.",
            ),
            highest=300,
            kind="levels",
            default=100,
            start=100,
        ),
        Setting(
            "men-as-women-from",
            Text("Men have women's pace from", "Män har kvinnors takt från"),
            WHOLE,
            Text(
                "A year. The change takes five years. Empty keeps men at their own pace.",
                "Ett årtal. Övergången tar fem år. Tomt låter män behålla sin egen takt.",
            ),
            lowest=1900,
            highest=LAST_YEAR,
            kind="whole",
        ),
        Setting.source_note("pace-source"),
    )

    def settings_on(self, baseline: Baseline, own: Assumptions) -> tuple[Setting, ...]:
        fall = _fall(own.mortality.rates).mean(axis=1)
        printed = self._starting_at(
            _of_2012(baseline), "published", report_of_2012("tables T.4a and b", "tabell T.4a och b")
        )
        modelled = _modelled_fall(Inputs(baseline, {setting.key: setting for setting in printed}, {}), own.years)
        if np.abs(modelled - fall)[..., _TELLING_AGES].mean() < _SAME_FALL:
            return printed
        source = Text("From the projection's own death rates", "Ur framskrivningens egna dödstal")
        return self._starting_at(_fitted(baseline, fall), "derived", source)

    def _starting_at(self, values: Mapping[str, Value], status: Status, source: Text) -> tuple[Setting, ...]:
        return tuple(s.starting_at(values[s.key], status, source) if s.key in values else s for s in self.settings)

    def shortcuts(self, baseline: Baseline) -> list[tuple[Text, Mapping[str, Value]]]:
        steps = {"pace-share": steps_of_2011(baseline)}
        return [
            (Text("Use SCB's pace of 2012", "Använd SCB:s takt från 2012"), _of_2012(baseline)),
            (Text("Step down as SCB did in 2011", "Trappa ned som SCB gjorde 2011"), steps),
        ]

    def apply(self, inputs: Inputs, assumptions: Assumptions) -> Assumptions:
        own = assumptions.mortality.rates
        official = inputs.baseline.main.years
        usual, wanted = (_modelled_fall(each, assumptions.years) for each in (inputs.unchanged, inputs))
        # A pace by age cannot follow every turn of the projection's rates. What it misses is kept in full at the
        # shown values, and fades as the user's pace leaves them, so that a pace of zero gives constant rates.
        distance, size = (np.abs(fall[:official]).sum(axis=(0, 2)) for fall in (wanted - usual, usual))
        kept = np.maximum(1 - distance / (size + TINY), 0)[:, None]
        fall = wanted[:, None] + kept * (_fall(own) - usual[:, None])
        rates = np.minimum((own[0] + _LEAST_RATE) * np.exp(-fall), np.maximum(own, _HIGHEST_RATE))
        return replace(assumptions, mortality=replace(assumptions.mortality, rates=rates))


def _fall(rates: Array) -> Array:
    """ln(m(first year) / m(year)), with the years first."""
    return np.asarray(np.log((rates[0] + _LEAST_RATE) / (rates + _LEAST_RATE)))


def _modelled_fall(inputs: Inputs, years: int) -> Array:
    """[year, sex, age]: the `_fall` that the settings give."""
    alike_from = inputs.number("men-as-women-from") if inputs.value("men-as-women-from") else np.inf
    paces = stepped_down(
        np.stack([inputs.by_age(f"pace-{sex}") for sex in SEXES]) / 100,
        inputs.path("pace-share", years) / 100,
        alike_from - inputs.baseline.base_year,
    )
    return np.asarray(-np.log(remaining_share(paces)))


def _of_2012(baseline: Baseline) -> dict[str, Value]:
    """SCB's assumptions of 2012, with men at women's pace as many years after this base year."""
    printed = table("mortality_reductions")
    paces = {f"pace-{sex}": tuple(zip(printed["age"].tolist(), printed[sex].tolist(), strict=True)) for sex in SEXES}
    return {**paces, "pace-share": 100, "men-as-women-from": min(baseline.base_year + _MEN_AS_WOMEN_AFTER, LAST_YEAR)}


def _fitted(baseline: Baseline, fall: Array) -> dict[str, Value]:
    """The pace at every fifth age, and its share by year, that give the last year of `fall` [year, sex, age]."""
    yearly = np.diff(fall[..., _TELLING_AGES].sum(axis=(1, 2)))
    share = np.ones(len(yearly))
    values = dict[str, Value]()
    if len(yearly) and yearly[0] > _SAME_FALL and np.ptp(yearly) > _STEADY * yearly[0]:
        share = np.clip(yearly / yearly[0], 0, 3)
        values["pace-share"] = as_points(baseline.base_year + 2, 100 * share[None], tolerance=3, decimals=0)[0]
    paces = np.clip(-100 * np.expm1(-fall[-1] / max(share.sum(), 1)), _PACE.lowest, _PACE.highest)
    for sex, pace in zip(SEXES, paces, strict=True):
        around = {age: pace[max(age - 2, 0) : age + 3] for age in range(0, min(len(pace), OLDEST), 5)}
        values[f"pace-{sex}"] = tuple((age, round(float(near.mean()), 2) + 0.0) for age, near in around.items())
    return values
