import shutil

import numpy as np
import pytest

from popproj import Scenario, load_baseline, project
from popproj.baselines.catalogue import ROUNDS, round_names
from popproj.baselines.rounds.round import Round
from popproj.baselines.rounds.validate import validate
from popproj.intake import read_table
from popproj.model.arrays import SEXES
from tests.checks import assert_accounts_balance

SIX = [f"{side}-{part}" for part in ("fertility", "mortality", "migration") for side in ("low", "high")]


@pytest.mark.parametrize("name", round_names())
def test_every_round_is_within_its_bounds(name):
    checks = validate(Round.open(name))
    assert [check.label.en for check in checks if not check.passed] == []
    assert any(not check.fitted for check in checks)


@pytest.mark.parametrize("name", round_names())
def test_every_variant_balances(name):
    baseline = load_baseline(name)
    for variant in baseline.variants:
        assert_accounts_balance(project(baseline, Scenario(variant=variant)).projection, baseline.boys_share)


def test_the_rounds_and_their_variants():
    assert {name: list(load_baseline(name).alternatives) for name in round_names()} == {
        "scb2026": SIX,
        "scb2016": ["asylum-a", "asylum-c"],
        "scb2012": SIX,
        "scb2011": [],
        "scb1986": ["low-fertility", "high-fertility", "no-migration"],
    }
    assert not any(variant.official for variant in load_baseline("scb2026").alternatives.values())


@pytest.mark.parametrize("name", ["scb2016", "scb2026"])
def test_recovered_profiles_look_like_real_migration(name):
    migration = load_baseline(name).main.migration
    # Emigration is a rate, which is judged on the base year's foreign-born.
    for flow in (migration.immigration, migration.emigration * load_baseline(name).population):
        for year in (0, 10, -1):
            by_age = flow[year, 1].sum(axis=0) / flow[year, 1].sum()
            assert 22 < by_age @ np.arange(len(by_age)) < 45
            assert by_age[20:45].sum() > 0.35 and by_age[75:].sum() < 0.05
            assert np.abs(np.diff(np.log(by_age[27:70]), 2)).max() < 0.5


@pytest.mark.parametrize("name", ["scb1986", "scb2012", "scb2016"])
def test_recovered_single_ages_are_near_the_true_ones(name, real_files):
    baseline = load_baseline(name)
    cells = read_table(real_files / "regional" / "county_popn_1968-2015.csv", measure="population").cells
    true = cells[cells["year"] == baseline.base_year].groupby(["sex", "age"])["value"].sum()
    errors = [baseline.population[:, place, :90].sum(axis=0) / true[sex][:90] - 1 for place, sex in enumerate(SEXES)]
    print(f"{name}: {np.abs(errors).mean():.2%}")
    assert np.abs(errors).mean() < 0.01


@pytest.mark.parametrize("name", ["scb1986", "scb2011", "scb2026"])
def test_calibration_repeats_from_a_copy_of_the_rounds_tables(name, cli, tmp_path):
    folder = shutil.copytree(ROUNDS / name, tmp_path / "next", ignore=shutil.ignore_patterns("*.gz"))
    assert cli("calibrate", folder)[0] == 0
    again, bundled = (project(load_baseline(each)).projection.population for each in (folder, name))
    np.testing.assert_allclose(again, bundled, rtol=2e-3, atol=1)
    assert cli("validate", folder)[0] == 0


def test_validate_fails_when_a_bound_is_missed(cli, tmp_path):
    specification = shutil.copytree(ROUNDS / "scb2016", tmp_path / "strict") / "round.toml"
    specification.write_text(specification.read_text("utf-8").replace("bound = 0.05\n", "bound = 0.00001\n"), "utf-8")
    code, out, err = cli("validate", specification.parent)
    assert (code, out.count("FAIL")) == (1, 1)
    assert "missed their bounds" in err
