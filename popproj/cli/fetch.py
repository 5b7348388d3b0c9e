"""`popproj fetch`"""

import logging
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, NamedTuple

import typer

from popproj.baselines.catalogue import load_baseline, round_names
from popproj.baselines.file import save_baseline
from popproj.baselines.places import AreaName, find_municipality, find_place
from popproj.baselines.register_areas.from_figures import build_from_register
from popproj.baselines.scb_projections.reproduction import build
from popproj.errors import InputError
from popproj.intake.scb_api.client import PATIENT, SCB_API, Client
from popproj.intake.scb_api.district_table import download_districts
from popproj.intake.scb_api.projection_tables import national_projection, regional_projection
from popproj.intake.scb_api.register_tables import download_register
from popproj.intake.scb_api.troubles import ServerError
from popproj.intake.vocabulary.regions import parse_region
from popproj.model.baseline import Baseline
from popproj.resources import write_whole
from popproj.text import Text

_log = logging.getLogger(__name__)


class _Fetched(NamedTuple):
    baseline: Baseline
    warnings: Sequence[Text]
    incomplete: bool
    """Whether a table was done without that another try may bring."""


def command(
    output: Annotated[Path, typer.Option("--output", "-o", help="The baseline file; gzipped if it ends in .gz.")],
    region: Annotated[
        str | None, typer.Option(metavar="CODE", help="A municipality or county, by code or name; without one, Sweden.")
    ] = None,
    api_url: Annotated[
        str, typer.Option(envvar="POPPROJ_API_URL", metavar="URL", help="The address of a PxWebApi 2.")
    ] = SCB_API,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="How long to wait for each reply.")] = PATIENT.reply,
    register: Annotated[
        bool, typer.Option("--register", help="Make popproj's own projection of the region, from SCB's register.")
    ] = False,
    districts: Annotated[
        bool, typer.Option("--districts", help="Write the municipality's districts (RegSO) as a CSV file instead.")
    ] = False,
    base_year: Annotated[
        int | None, typer.Option(metavar="YEAR", min=1, help="With --register: start from this year, not the latest.")
    ] = None,
    verbose: Annotated[
        bool, typer.Option("--verbose", help="Show what the server answered when a call fails.")
    ] = False,
) -> None:
    """Fetch districts, or build a baseline from SCB's projection or register. It has not met the live service."""
    if not 0 < timeout <= 3600:
        raise InputError(
            "--timeout must be above 0 and at most 3600 seconds.",
            "--timeout måste vara över 0 och högst 3600 sekunder.",
        )
    if output.is_dir() or not (output.exists() or (output.parent.is_dir() and os.access(output.parent, os.W_OK))):
        raise InputError(
            f"Cannot write {output}. Name a file in a folder that exists and that you may write to.",
            f"Kan inte skriva {output}. Ange en fil i en mapp som finns och som du får skriva i.",
        )
    if (register and region is None) or (base_year is not None and not register):
        raise InputError(
            "--register needs --region, and --base-year needs both.",
            "--register kräver --region, och --base-year kräver båda.",
        )
    if districts and (region is None or register):
        raise InputError(
            "--districts needs --region, and does not go with --register.",
            "--districts kräver --region och går inte ihop med --register.",
        )
    with _details_shown(verbose):
        client = Client(api_url, PATIENT._replace(reply=timeout), _say)
        if districts and region is not None:
            _write_districts(client, region, output)
            return
        if register and region is not None:
            baseline, warnings, incomplete = _from_register(client, AreaName(find_place(region), base_year))
        else:
            baseline, warnings, incomplete = _from_projection(client, region)
    for warning in warnings:
        _say(warning.en)
    if incomplete and output.is_file() and output.stat().st_size:
        raise InputError(
            f"A table did not come, so {output} is left as it was. Try again later, or name a new file to do without.",
            f"En tabell kom inte, så {output} lämnas som den var. Försök igen senare, eller ange en ny fil.",
        )
    save_baseline(baseline, output)
    _say(f"Wrote {output}: {baseline.title.en}, {baseline.base_year}–{baseline.horizon}")


@contextmanager
def _details_shown(verbose: bool) -> Iterator[None]:
    """The paths and statuses of failed calls are logged, since they mean nothing to most users."""
    log = logging.getLogger("popproj")
    level = log.level
    handler = logging.StreamHandler()
    if verbose:
        log.addHandler(handler)
        log.setLevel(logging.INFO)
    try:
        yield
    except ServerError as error:
        _log.info("%s", error.detail)
        raise
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


def _write_districts(client: Client, region: str, output: Path) -> None:
    place = find_municipality(region)
    if output.suffix.lower() in (".gz", ".json", ".xlsx"):
        raise InputError(
            f"The districts are written as CSV, so give {output} a name that ends in .csv.",
            f"Delområdena skrivs som CSV, så ge {output} ett namn som slutar på .csv.",
        )
    with client:
        write_whole(output, download_districts(client, place.code, lambda *_: None))
    _say(f"Wrote {output}. Project it with: popproj districts {place.code} --population {output}")


def _from_register(client: Client, name: AreaName) -> _Fetched:
    with client:
        figures = download_register(client, name.place.code, lambda message, _: _say(message.en))
    for gap in figures.gaps:
        _log.info("%s", gap.detail)
    area = build_from_register(figures, name)
    return _Fetched(area.baseline, area.warnings, figures.incomplete)


def _from_projection(client: Client, region: str | None) -> _Fetched:
    with client:
        if region is None or parse_region(region).level == "nation":
            published = national_projection(client)
        else:
            published = regional_projection(client, region)
    _say("Deriving the rates")
    baseline, gaps, warnings = build(published, load_baseline(round_names()[0]))
    _say(f"Largest difference from SCB's figures, in persons:\n  {'':<14}{'in a cell':>10}{'in a year':>11}")
    for gap in gaps:
        _say(f"  {gap.measure:<14}{gap.cell:>10.2f}{gap.yearly_total:>11.2f}")
    return _Fetched(baseline, warnings, published.incomplete)


def _say(message: str) -> None:
    typer.echo(message, err=True)
