"""A scenario's advanced assumptions: SCB's own models, which start from a variant's rates and change them."""

from collections.abc import Mapping
from itertools import takewhile

from pydantic import ConfigDict, RootModel, field_validator

from popproj.errors import InputError
from popproj.model.assumptions import Assumptions
from popproj.model.baseline import Baseline
from popproj.scenarios.advanced.birth_order import BirthOrder
from popproj.scenarios.advanced.groups import Groups, Origins
from popproj.scenarios.advanced.marital import Marital
from popproj.scenarios.advanced.model import ON, Inputs, Model
from popproj.scenarios.advanced.mortality import MortalityPace
from popproj.scenarios.advanced.reasons import Reasons
from popproj.scenarios.advanced.returns import ReturnMigration
from popproj.scenarios.advanced.setting import Setting, Value
from popproj.text import Language, Text

MODELS: dict[str, Model] = {
    model.key: model
    for model in (BirthOrder(), Groups(), MortalityPace(), Origins(), Reasons(), ReturnMigration(), Marital())
}
"""In the order in which they are applied."""
MOST_SETTINGS = 120


def find(key: str) -> tuple[Model, Setting | None]:
    """The model that a key belongs to, and the setting, unless the key is the model's own."""
    for model in MODELS.values():
        if (setting := model.setting(key)) or key == model.key:
            return model, setting
    raise InputError(
        f"There is no advanced setting {key[:40]!r}.",
        f"Det finns ingen avancerad inställning {key[:40]!r}.",
        for_programs=f"There is no advanced setting {key[:40]!r}. `popproj advanced BASELINE` lists them.",
    )


class Advanced(RootModel[dict[str, Value]]):
    """Settings by their keys. A model runs if any of its settings is given, or if its own key is `on`."""

    model_config = ConfigDict(frozen=True)
    root: dict[str, Value] = {}

    def __hash__(self) -> int:
        return hash(tuple(self.root.items()))

    @field_validator("root", mode="before")
    @classmethod
    def _checked(cls, given: object) -> dict[str, Value]:
        if not isinstance(given, Mapping) or len(given) > MOST_SETTINGS:
            raise InputError(
                f"Give at most {MOST_SETTINGS} settings, each with its value.",
                f"Ange högst {MOST_SETTINGS} inställningar, var och en med sitt värde.",
            )
        checked = {}
        for key in sorted(given, key=str):
            model, setting = find(str(key))
            try:
                if setting is None and given[key] != ON:
                    raise InputError(f"Give {ON!r}, or leave it out.", f"Ange {ON!r}, eller utelämna den.")
                checked[key] = setting.checked(given[key]) if setting else ON
            except InputError as error:
                label = setting.label if setting else model.title
                raise InputError(
                    f"{label.en}: {error.text.en}", f"{label.sv}: {error.text.sv}", for_programs=f"{key}: {error}"
                ) from None
        return checked

    @property
    def models(self) -> list[Model]:
        """Those in use."""
        return [model for model in MODELS.values() if self.root and self.of(model)]

    def of(self, model: Model) -> dict[str, Value]:
        return {key: value for key, value in self.root.items() if key == model.key or model.setting(key)}

    def changed(self, settings: Mapping[str, object]) -> dict[str, object]:
        """For `Scenario.changed`. None takes a setting away, and a note of where a value came from goes with it."""
        outdated = {setting.recorded_in: None for key in settings if (setting := find(key)[1]) and setting.recorded_in}
        return {key: value for key, value in {**self.root, **outdated, **settings}.items() if value is not None}

    def inputs(self, model: Model, baseline: Baseline, own: Assumptions | None = None) -> Inputs:
        """`own` is what the model is applied to; by default the main projection."""
        given = {key: value for key, value in self.of(model).items() if key != model.key}
        return model.inputs(baseline, own or baseline.main, given)

    def before(self, model: Model) -> dict[str, Value]:
        """The settings of the models that are applied before one."""
        earlier = takewhile(lambda other: other.key != model.key, MODELS.values())
        return {key: value for other in earlier for key, value in self.of(other).items()}

    def apply(self, baseline: Baseline, assumptions: Assumptions) -> Assumptions:
        """The variant's assumptions, as the models in use change them."""
        for model in self.models:
            assumptions = model.apply(self.inputs(model, baseline, assumptions), assumptions)
        return assumptions

    def describe(self, baseline: Baseline, language: Language) -> list[tuple[str, str]]:
        """Each model in use, and the settings that the user gave it."""
        rows = []
        for model in self.models:
            given = [(model.setting_on(baseline, key), value) for key, value in self.of(model).items()]
            values = ", ".join(setting.described(value, language) for setting, value in given if setting)
            rows.append(
                (model.title(language), values or Text("as in the projection", "som i framskrivningen")(language))
            )
        return rows
