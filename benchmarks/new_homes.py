"""Estimates `popproj.methods.housing.NEW_HOUSEHOLDS` from the City of Stockholm's forecast by district.

The forecast gives the residents of new homes apart from the rest. In its first year, they have all just moved in. The
districts that complete only houses in that year give a house's household, and those with only ordinary flats a flat's.
It needs the city's forecast and its list of projects in $POPPROJ_REAL_FILES.
"""

import os
import sys
from pathlib import Path

import pandas as pd

KINDS = {"S": "houses", "B": "flats", "H": "flats"}
"""By the first letter of the city's code. Its other kinds, such as homes for students or the old, are left out."""


def households(folder):
    """Persons per home, with a row for each kind and a column for each age group's first age. And the homes counted."""
    forecast, projects = (
        pd.read_csv(next((folder / "districts").glob(name)), sep=";", decimal=",", encoding="latin-1")
        for name in ("stockholm_forecast_*", "stockholm_projects_*")
    )
    year = projects["ar"].min()
    projects = projects[(projects["ar"] == year) & (projects["Summa av lgh"] > 0)]
    projects = projects.assign(district=projects["basomr"] // 100, kind=projects["beftyp"].str[0].map(KINDS))
    districts = projects.fillna({"kind": "other"}).groupby("district")
    of_one_kind = districts.agg(kind=("kind", "first"), homes=("Summa av lgh", "sum"))[districts["kind"].nunique() == 1]

    new = forecast[(forecast["Bebyggelsetyp"] == "nybyggnation") & (forecast["År"] == year)]
    new = new.assign(
        district=pd.to_numeric(new["Område"].str.split().str[0], errors="coerce"),
        age=new["Åldersgrupp"].str.extract(r"(\d+)")[0].astype(int),
    )
    persons = new.join(of_one_kind, on="district").pivot_table("Summa", "kind", "age", "sum").drop("other")
    homes = of_one_kind.groupby("kind")["homes"].sum().drop("other")
    return persons.div(homes, axis=0), homes


def main():
    folder = os.environ.get("POPPROJ_REAL_FILES") or sys.exit("POPPROJ_REAL_FILES must name a folder of real files.")
    persons, homes = households(Path(folder))
    for kind, row in persons.iterrows():
        print(f"{kind}: {row.sum():.2f} persons in each of {homes[kind]} homes, by age {row.round(3).to_dict()}")


if __name__ == "__main__":
    main()
