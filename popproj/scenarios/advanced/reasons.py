"""Immigration by reason for residence."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from popproj.methods.permits import Permits, relative_risks, with_permits
from popproj.methods.published import table
from popproj.model.arrays import NATIVE, TINY, Array
from popproj.model.assumptions import Assumptions
from popproj.model.baseline import Baseline
from popproj.scenarios.advanced.model import NOT_PRINTED, Inputs, Model, report_of_2012
from popproj.scenarios.advanced.setting import Setting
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
            "Added to the reason's immigrants: one number, or points such as 2030: -5000; 2040: 0.",
            "Läggs till skälets invandrare: ett tal, eller punkter som 2030: -5000; 2040: 0.",
        ),
        lowest=-500_000,
        highest=500_000,
        kind="levels",
    ),
    Setting(
        "growth",
        Text("Growth", "Tillväxt"),
        PERCENT_A_YEAR,
        Text(
            "From the first year's number. One rate, or points by year. Empty follows the projection's immigration.",
            "Från det första årets antal. Ett tal, eller punkter efter år. Tomt följer framskrivningens invandring.",
        ),
        lowest=-100,
        highest=20,
        kind="levels",
    ),
    Setting(
        "risk",
        Text("Risk of leaving again", "Risk att utvandra igen"),
        Unit(Text("work = 100", "arbete = 100")),
        Text("Only the risks' sizes against each other matter.", "Bara riskernas inbördes storlek spelar roll."),
        lowest=1,
        highest=500,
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
    ),
)


def growth_rules() -> dict[str, float]:
    """SCB's long-run growth for the reasons that it gave one, as settings."""
    return {f"growth-{row['reason']}": float(row["growth"]) for row in table("reasons").dropna().to_dict("records")}


def _settings() -> Iterator[Setting]:
    rows = table("reasons").set_index("reason").to_dict("index")
    for kind in _PER_REASON:
        for reason, name in REASONS.items():
            label = Text(*(f"{what}: {why.lower()}" for what, why in zip(kind.label, name, strict=True)))
            setting = replace(kind, key=f"{kind.key}-{reason}", label=label)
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

    def immigrants(self, inputs: Inputs, assumptions: Assumptions) -> tuple[Array, Array]:
        """[reason, year]: the immigrants that the assumptions have, and those that the settings ask for."""
        years, shares = assumptions.years, self._each(inputs, "share")
        everyone = _with_permits(inputs.baseline, assumptions.migration.immigration).sum(axis=(1, 2, 3))
        own = np.outer(shares / shares.sum(), everyone)
        wanted = own.copy()
        for place, reason in enumerate(REASONS):
            if (growth := inputs.path(f"growth-{reason}", years)) is not None:
                wanted[place] = np.minimum(own[place, 0] * np.cumprod([1, *(1 + growth[1:] / 100)]), 1e6)
            if (more := inputs.path(f"more-{reason}", years, start=0)) is not None:
                wanted[place] += more
        return own, wanted

    @staticmethod
    def _each(inputs: Inputs, kind: str) -> Array:
        return np.array([inputs.number(f"{kind}-{reason}") for reason in REASONS])

    def apply(self, inputs: Inputs, assumptions: Assumptions) -> Assumptions:
        baseline, (own, wanted) = inputs.baseline, self.immigrants(inputs, assumptions)
        usual = _with_permits(baseline, baseline.main.migration.over(assumptions.years).immigration)
        risks, kinds = relative_risks(self._each(inputs, "risk"), self._each(inputs, "share")), []
        for reason, extra, risk in zip(REASONS, wanted - own, risks, strict=True):
            if not extra.any():
                continue
            stored = baseline.parameters.get(f"{reason}_profile")
            profile = usual if stored is None or stored.shape != baseline.population.shape else stored
            profile = profile * inputs.by_age(f"ages-{reason}")
            kinds.append(Permits(extra, profile / (profile.sum(axis=(-3, -2, -1), keepdims=True) + TINY), risk))
        return replace(assumptions, migration=with_permits(baseline, assumptions, kinds)) if kinds else assumptions
