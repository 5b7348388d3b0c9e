"""The template for an area's figures: empty, or filled in for Luleå."""

import pandas as pd

from popproj.baselines.area.nation import AGES, OPEN_AGE
from popproj.baselines.catalogue import AREAS
from popproj.model.arrays import SEXES, WOMEN
from popproj.text import Language, Text

_COLUMNS = {
    "region": Text("region", "region"),
    "year": Text("year", "år"),
    "sex": Text("sex", "kön"),
    "age": Text("age", "ålder"),
    "population": Text("population", "folkmängd"),
    "foreign_born": Text("foreign-born", "utrikes födda"),
    "births": Text("births", "födda"),
    "deaths": Text("deaths", "döda"),
    "domestic_in": Text("domestic in-moves", "inrikes inflyttade"),
    "immigrants": Text("immigrants", "invandrade"),
    "domestic_out": Text("domestic out-moves", "inrikes utflyttade"),
    "emigrants": Text("emigrants", "utvandrade"),
}
_KEYS = ["year", "sex", "age"]


def template(language: Language = "en", *, filled: bool = False) -> bytes:
    """CSV that a spreadsheet in that language opens. Births stand on the women's rows, by the mother's age.

    Luleå's deaths and moves are not at hand by age, so those columns stay empty when it is filled in.
    """
    population, foreign_born, births = (
        pd.read_csv(AREAS / "lulea" / f"{name}.csv", comment="#").rename(columns={"mother_age": "age"})
        for name in ("population", "foreign_born", "births_by_mother_age")
    )
    frame = pd.MultiIndex.from_product([population["year"].unique(), SEXES, AGES], names=_KEYS).to_frame(index=False)
    if filled:
        for table in (population, foreign_born, births.assign(sex=SEXES[WOMEN])):
            frame = frame.merge(table.assign(age=table["age"].str.rstrip("+").astype(int)), how="left", on=_KEYS)
        frame = frame.assign(region="2580 Luleå", births=frame["births"].fillna(0).astype(int))
    frame["age"] = frame["age"].astype(str).replace(str(OPEN_AGE), f"{OPEN_AGE}+")
    if language == "sv":
        frame["sex"] = frame["sex"].replace({"women": "kvinnor", "men": "män"})
    frame = frame.reindex(columns=[name for name in _COLUMNS if filled or name != "region"])
    frame = frame.rename(columns={name: label(language) for name, label in _COLUMNS.items()})
    return frame.to_csv(index=False, sep=";" if language == "sv" else ",", lineterminator="\r\n").encode("utf-8-sig")
