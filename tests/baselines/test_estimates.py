import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from popproj import InputError, Scenario, load_baseline, project
from popproj.baselines.estimates.marital import marital_settings
from popproj.baselines.estimates.mortality import Choices, pace_settings, read_counts
from popproj.baselines.estimates.origins import origin_settings, origins_template
from popproj.methods.published import table
from popproj.reports.model_tables import marital_table
from tests.made_up import ORIGINS, marital_file, mortality_history

SCB2026 = load_baseline("scb2026")
DEATHS, PEOPLE = mortality_history()


def paces(deaths, people, choices):
    settings = pace_settings(read_counts("deaths", deaths, ""), read_counts("population", people, ""), choices, "")
    return {sex: np.array(settings[f"pace-{sex}"])[:, 1] for sex in ("women", "men")}


@pytest.mark.parametrize("method", ["lee-carter", "trend"])
def test_a_known_pace_is_recovered(method):
    found = paces(DEATHS, PEOPLE, Choices(method))
    np.testing.assert_allclose(found["women"][55:], 1.5, atol=0.02)
    np.testing.assert_allclose(found["men"][55:], 2.5, atol=0.02)


@pytest.mark.parametrize("method", ["lee-carter", "trend"])
def test_swedens_history_gives_scbs_pace(method, real_files):
    files = (real_files / "national" / name for name in ("eha_swedeaths.csv", "eha_swepop.csv"))
    for sex, pace in paces(*files, Choices(method, 1985, 2011)).items():
        assert pace[55:90].mean() == pytest.approx(table("mortality_reductions")[sex][55:90].mean(), abs=0.2)


@pytest.mark.parametrize(
    ("deaths", "choices", "cause"),
    [
        (DEATHS, Choices(first_year=1990), "2000–2020"),
        (DEATHS, Choices(first_year=2018), "at least 6 years"),
        (DEATHS, Choices(first_age=95), "at least ten ages"),
        (DEATHS.replace(b"\nmen,70,2010,", b"\nmen,70,2010,..\nmen,70,1999,"), Choices(), "men aged 70 in 2010"),
    ],
    ids=["years", "period", "ages", "missing"],
)
def test_what_cannot_be_estimated_is_told(deaths, choices, cause):
    with pytest.raises(InputError, match=cause):
        paces(deaths, PEOPLE, choices)


def test_origins_give_a_rate_and_a_path():
    result = project(SCB2026, Scenario(advanced=origin_settings(ORIGINS, SCB2026, "made up")))
    assert result.projection.immigrants[-1, 1].sum() == pytest.approx(120_000)
    with pytest.raises(InputError, match="No origin_population"):
        origin_settings(origins_template(SCB2026, "sv"), SCB2026, "")


@given(st.booleans(), st.integers(0, 999), st.integers(0, 5), st.text('0123456789,;.-+\n e"', max_size=6))
def test_any_change_to_a_form_gives_a_result_or_a_named_error(is_marital, place, length, text):
    content, read = (marital_file(), marital_settings) if is_marital else (ORIGINS, origin_settings)
    place %= len(content)
    try:
        settings = read(content[:place] + text.encode() + content[place + length :], SCB2026, "")
        result = project(SCB2026, Scenario(advanced=settings, until=2028))
        assert np.isfinite(marital_table(result)["married"] if is_marital else result.series["population"]).all()
    except InputError as error:
        assert error.text.en and error.text.sv


def test_the_command_writes_a_scenario_that_runs(cli, tmp_path):
    for name, content in {"d": DEATHS, "p": PEOPLE, "o": ORIGINS, "m": marital_file()}.items():
        (tmp_path / name).write_bytes(content)
    files = [x for flag in ("deaths", "population", "origins", "marital") for x in (f"--{flag}", tmp_path / flag[0])]
    assert cli("advanced", "scb2026", *files, "--set", "first-births=80", "-o", tmp_path / "s.json")[0] == 0
    listed = cli("advanced", "scb2026", "--scenario", tmp_path / "s.json")[1]
    assert "Lee-Carter, 2000–2020" in listed and "80,yours" in listed and "100,published" in listed
    for name, column in (("cohorts", "completed_fertility"), ("returns", "abroad"), ("marital", "widowed")):
        assert column in cli("run", "scb2026", "--scenario", tmp_path / "s.json", "--table", name)[1].splitlines()[0]
