"""Death rates that fall from the first year's at a pace by age, which Lee-Carter or the simple trend can estimate."""

from dataclasses import replace

import numpy as np

from popproj.methods.mortality_trend import remaining_share, stepped_down
from popproj.methods.published import table
from popproj.model.arrays import SEXES
from popproj.model.assumptions import Assumptions
from popproj.model.baseline import LAST_YEAR, Baseline
from popproj.scenarios.advanced.model import Inputs, Model, report_of_2012
from popproj.scenarios.advanced.setting import Setting
from popproj.scenarios.levels import Levels
from popproj.text import Text
from popproj.typed_numbers import PERCENT, PERCENT_A_YEAR, WHOLE

_MEN_AS_WOMEN_AFTER = 34
_HIGHEST_RATE = 2.0


def steps_of_2011(baseline: Baseline) -> Levels:
    """SCB's stepping down in its round of 2011, as many years after this base year."""
    steps = ((10, 100.0), (15, 75.0), (25, 75.0), (30, 50.0))
    return tuple((baseline.base_year + years, share) for years, share in steps)


class MortalityPace(Model):
    key = "mortality-pace"
    title = Text("Lee-Carter and trend", "Lee-Carter och trend")
    summary = Text(
        "Death rates start as in the projection's first year, and fall by so many per cent a year at each age. "
        "Estimate that pace from your own deaths and population, or start from SCB's.",
        "Dödstalen börjar som i framskrivningens första år och sjunker med ett visst antal procent per år i varje "
        "ålder. Skatta takten ur egna uppgifter om döda och folkmängd, eller utgå från SCB:s.",
    )
    settings = (
        *(
            Setting(
                f"pace-{sex.en}",
                Text(f"Yearly fall, {sex.en}", f"Årlig minskning, {sex.sv}"),
                PERCENT_A_YEAR,
                Text(
                    "One number, or points by age such as 0: 2; 65: 1.8; 100: 0.2.",
                    "Ett tal, eller punkter efter ålder som 0: 2; 65: 1,8; 100: 0,2.",
                ),
                lowest=-10,
                highest=15,
                kind="ages",
                recorded_in="pace-source",
            )
            for sex in (Text("women", "kvinnor"), Text("men", "män"))
        ),
        Setting(
            "pace-share",
            Text("Share of that pace", "Andel av den takten"),
            PERCENT,
            Text(
                "Steps the pace down over the years, as in 2035: 100; 2040: 75.",
                "Trappar ned takten över åren, som i 2035: 100; 2040: 75.",
            ),
            highest=300,
            kind="levels",
        ).starting_at(100, "published", report_of_2012("which has no steps", "som saknar nedtrappning")),
        Setting(
            "men-as-women-from",
            Text("Men have women's pace from", "Män har kvinnors takt från"),
            WHOLE,
            Text("The change takes five years.", "Övergången tar fem år."),
            lowest=1900,
            highest=LAST_YEAR,
            kind="whole",
        ),
        Setting.source_note("pace-source"),
    )

    def settings_on(self, baseline: Baseline) -> tuple[Setting, ...]:
        printed, source = table("mortality_reductions"), report_of_2012("tables T.4a and b", "tabell T.4a och b")
        women, men, share, alike, note = self.settings
        paces = (
            setting.starting_at(tuple(zip(printed["age"], printed[sex], strict=True)), "published", source)
            for setting, sex in zip((women, men), SEXES, strict=True)
        )
        later = report_of_2012("as many years ahead", "lika många år fram")
        return (*paces, share, alike.starting_at(baseline.base_year + _MEN_AS_WOMEN_AFTER, "derived", later), note)

    def apply(self, inputs: Inputs, assumptions: Assumptions) -> Assumptions:
        share = inputs.path("pace-share", assumptions.years, start=100)
        assert share is not None
        paces = stepped_down(
            np.stack([inputs.by_age(f"pace-{sex}") for sex in SEXES]) / 100,
            share / 100,
            int(inputs.number("men-as-women-from")) - inputs.baseline.base_year,
        )
        first_year = assumptions.mortality.rates[0]
        rates = np.minimum(first_year * remaining_share(paces)[:, None], np.maximum(first_year, _HIGHEST_RATE))
        return replace(assumptions, mortality=replace(assumptions.mortality, rates=rates))
