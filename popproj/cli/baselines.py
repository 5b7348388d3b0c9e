"""`popproj baselines`"""

import csv
import sys

from popproj.baselines.catalogue import bundled_names, load_baseline


def command() -> None:
    """List the bundled baselines and their variants."""
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["name", "base_year", "horizon", "birth_groups", "variants", "description"])
    for baseline in map(load_baseline, bundled_names()):
        groups = " ".join(group.id for group in baseline.groups)
        variants = " ".join(baseline.variants)
        table.writerow([baseline.name, baseline.base_year, baseline.horizon, groups, variants, baseline.description.en])
