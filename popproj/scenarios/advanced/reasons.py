"""Immigration by reason for residence."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from popproj.methods.permits import Permits, relative_risks, with_permits
from popproj.methods.published import table
from popproj.model.arrays import NATIVE, TINY, Array
from popproj.model.assumptions import Assumptions
from popproj.model.baseline import LAST_YEAR, Baseline
from popproj.scenarios.advanced.model import NOT_PRINTED, OWN_PATH, Inputs, Model, as_points, report_of_2012
from popproj.scenarios.advanced.setting import Setting, Value
from popproj.text import Text
from popproj.typed_numbers import PERCENT, PERCENT_A_YEAR, PERSONS_A_YEAR, Unit

REASONS = {
    "work": Text("Work", "Arbete"),
    "asylum": Text("Asylum", "Asyl"),
    "family": Text("Family", "Anhöriga"),
    "study": Text("Study", "Studier"),
    "other": Text("Other", "Övriga"),
}
_NEED_NO_PERMIT = ("nordic", "eu")
_PER_REASON = (
    Setting(
        "more",
        Text("More or fewer", "Fler eller färre"),
        PERSONS_A_YEAR,
        Text(
            "Added to the reason's immigrants. Give a negative number for fewer.",
            "Läggs till skälets invandrare. Ange ett negativt tal för färre.",
        ),
        lowest=-500_000,
        highest=500_000,
        kind="levels",
        default=0,
        start=0,
    ),
    Setting(
        "growth",
        Text("Growth", "Tillväxt"),
        PERCENT_A_YEAR,
        Text(
            "The change in the reason's immigrants from the year before, starting from the first year's number.",
            "Förändringen av skälets invandrare från året innan, med start i det första årets antal.",
        ),
        lowest=-100,
        highest=200,
        kind="levels",
        folded=True,
    ),
    Setting(
        "risk",
        Text("Risk of leaving again", "Risk att utvandra igen"),
        Unit(Text("work = 100", "arbete = 100")),
        Text("It applies to those whom you add or take away.", "Gäller dem som du lägger till eller tar bort."),
        lowest=1,
        highest=500,
        folded=True,
    ),
    Setting(
        "share",
        Text("Share in the projection", "Andel i framskrivningen"),
        PERCENT,
        Text(
            "The mix of reasons that the projection's own immigration and emigration rates stand for.",
            "Den blandning av skäl som framskrivningens egen invandring och dess utvandringstal står för.",
        ),
        lowest=0.1,
        folded=True,
    ),
    Setting(
        "ages",
        Text("Ages", "Åldrar"),
        Unit(Text("weight by age", "vikt per ålder")),
        Text(
            "Weights on the ages of all immigrants. One number gives the same ages as theirs.",
            "Vikter på alla invandrares åldrar. Ett enda tal ger samma åldrar som deras.",
        ),
        kind="ages",
        folded=True,
    ),
)


def growth_rules() -> dict[str, float]:
    """SCB's long-run growth for the reasons that it gave one, as settings."""
    return {f"growth-{row['reason']}": float(row["growth"]) for row in table("reasons").dropna().to_dict("records")}


def _settings() -> Iterator[Setting]:
    rows = table("reasons").set_index("reason").to_dict("index")
    for kind in _PER_REASON:
        for reason, name in REASONS.items():
            setting = kind.of(reason, name)
            if kind.key in ("more", "growth"):
                yield setting
            elif kind.key == "risk" and rows[reason]["risk_status"] == "published":
                source = report_of_2012("chapter on migration", "kapitlet om migration")
                yield setting.starting_at(setting.read(rows[reason]["risk"]), "published", source)
            else:
                yield setting.starting_at(setting.read(rows[reason][kind.key]), "estimated", NOT_PRINTED)


def _with_permits(baseline: Baseline, immigration: Array) -> Array:
    """The immigrants of the groups that need a permit: all foreign-born, unless the Nordic and EU stand apart."""
    needed = [place != NATIVE and group.id not in _NEED_NO_PERMIT for place, group in enumerate(baseline.groups)]
    return np.asarray(immigration * np.array(needed)[:, None, None])


class Reasons(Model):
    key = "reasons"
    title = Text("Reason for residence", "Grund för bosättning")
    summary = Text(
        "Those who come to work or study leave again far more often than refugees do. Change the mix of reasons, and "
        "emigration follows in the years after.",
        "De som kommer för arbete eller studier utvandrar igen mycket oftare än flyktingar. Ändra blandningen av skäl, "
        "så följer utvandringen med åren därefter.",
    )
    needs_groups = True
    settings = tuple(_settings())

    def obstacle(self, baseline: Baseline) -> Text | None:
        if baseline.national:
            return super().obstacle(baseline)
        return Text(
            "Most who move into an area come from within Sweden and need no permit, so this is for all of Sweden only.",
            "De flesta som flyttar till ett område kommer från övriga Sverige, så modellen gäller bara hela riket.",
        )

    def settings_on(self, baseline: Baseline, own: Assumptions) -> tuple[Setting, ...]:
        everyone = _with_permits(baseline, own.migration.immigration).sum(axis=(1, 2, 3)) + TINY
        # The last rate is held beyond the horizon, where the projection's immigration is constant.
        growth = np.minimum(100 * (np.append(everyone[1:] / everyone[:-1], 1) - 1), 200)
        years = max(LAST_YEAR - baseline.base_year - 1, 1)
        points = as_points(baseline.base_year + 2, growth[None, :years], tolerance=0.05, decimals=2)[0]
        return tuple(
            setting.starting_at(points, "derived", OWN_PATH) if setting.key.startswith("growth") else setting
            for setting in self.settings
        )

    def shortcuts(self, baseline: Baseline) -> list[tuple[Text, Mapping[str, Value]]]:
        return [(Text("Use SCB's growth rules of 2012", "Använd SCB:s tillväxtregler från 2012"), growth_rules())]

    def immigrants(self, inputs: Inputs, assumptions: Assumptions) -> tuple[Array, Array]:
        """[reason, year]: the immigrants that the assumptions have, and those that the settings ask for."""
        years = assumptions.years
        shares = self._each(inputs, "share")
        everyone = _with_permits(inputs.baseline, assumptions.migration.immigration).sum(axis=(1, 2, 3))
        own = np.outer(shares / shares.sum(), everyone)
        wanted = own.copy()
        for place, reason in enumerate(REASONS):
            if (key := f"growth-{reason}") in inputs.given:
                growth = inputs.path(key, years)
                wanted[place] = np.minimum(own[place, 0] * np.cumprod([1, *(1 + growth[1:] / 100)]), 1e6)
            wanted[place] += inputs.path(f"more-{reason}", years)
        return own, wanted

    @staticmethod
    def _each(inputs: Inputs, kind: str) -> Array:
        return np.array([inputs.number(f"{kind}-{reason}") for reason in REASONS])

    def apply(self, inputs: Inputs, assumptions: Assumptions) -> Assumptions:
        baseline = inputs.baseline
        (own, wanted) = self.immigrants(inputs, assumptions)
        usual = _with_permits(baseline, baseline.main.migration.over(assumptions.years).immigration)
        risks = relative_risks(self._each(inputs, "risk"), self._each(inputs, "share"))
        kinds = []
        for reason, extra, risk in zip(REASONS, wanted - own, risks, strict=True):
            if not extra.any():
                continue
            stored = baseline.parameters.get(f"{reason}_profile")
            profile = usual if stored is None or stored.shape != baseline.population.shape else stored
            profile = profile * inputs.by_age(f"ages-{reason}")
            kinds.append(Permits(extra, profile / (profile.sum(axis=(-3, -2, -1), keepdims=True) + TINY), risk))
        return replace(assumptions, migration=with_permits(baseline, assumptions, kinds)) if kinds else assumptions
