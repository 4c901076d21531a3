"""`oldcast besk`."""

import sys
from typing import Any

import click
from attrs import define

from emulator.besk import api
from emulator.besk.card import CARD
from emulator.besk.constants import CYCLE_HOURS, GRIDS, LONGEST_FORECAST_HOURS, STATISTICS_AFTER
from emulator.besk.method.tolerances import Flag
from emulator.besk.method.update import STORES
from emulator.besk.output import printout
from emulator.kit import options
from emulator.kit.commands import Command, Job, Scoring, WithConstants
from emulator.kit.explain import program_group
from emulator.kit.output import Output
from emulator.kit.parameters import INPUT, Unrecorded
from emulator.kit.result import Result
from formats.errors import InputError
from formats.modern.soundings.corrections import TYPED_FORMS, typed_correction

group = program_group(CARD)

_area = click.option(
    "--area", type=click.Choice(list(GRIDS)), help="[default: a tape's own, or atlantic]"
)
_time = click.option("--time", metavar="TIME", help="Needed if the reports hold several times.")
_inputs = options.together(
    options.files("reports"),
    _area,
    click.option("--normal", type=INPUT, help="Monthly normals, an archive or a normals tape."),
    click.option(
        "--forecast", type=INPUT, help="The first guess: a run folder, tape or gridded file."
    ),
    options.stations,
    click.option(
        "--against", type=INPUT, help="Independent analyses, to compare as Tables I and III."
    ),
    click.option(
        "--arithmetic", type=click.Choice(list(STORES)), default="besk", show_default=True
    ),
)
_operation = options.together(
    click.option(
        "--corrections", type=INPUT, help="A table or tape that removes or corrects reports."
    ),
    click.option(
        "--correct", multiple=True, metavar="STATION=CHANGE", help=f"CHANGE is {TYPED_FORMS}."
    ),
    click.option("--passes", default=1, help="Repeat the analysis on its own result."),
    click.option("--withhold", is_flag=True, help="Give the error at stations left out in turn."),
)


@define
class _Typewriter:
    """The operator's seat."""

    ended: bool = False

    def __call__(self, flag: Flag) -> str | None:
        if not self.ended:
            click.echo(
                f"\nPART {flag.part}\n{printout.FLAG_HEADING}\n{printout.flag_line(flag)}", err=True
            )
        while not self.ended:
            click.echo(
                "KEEP, REMOVE, A HEIGHT, A WIND (270/35), OR ALL TO KEEP THE REST? [KEEP] ",
                nl=False,
                err=True,
            )
            line = sys.stdin.readline()
            answer = line.strip().lower()
            self.ended = not line or answer in ("a", "all")
            if self.ended or answer in ("", "k", "keep"):
                break
            try:
                typed_correction(f"{flag.station}={answer}")
            except InputError:
                click.echo(f"Answer keep, {TYPED_FORMS}.", err=True)
                continue
            return answer
        return None


@group.command(cls=Job)
@_inputs
@_time
@_operation
@click.option("--ask", cls=Unrecorded, is_flag=True, help="Stop at each flag for a decision.")
@click.option(
    "--trace",
    metavar="I,J",
    callback=options.whole_numbers,
    help="List every contribution to one grid point.",
)
def run(ask: bool = False, **given: Any) -> Result:
    """Analyse 500 mb REPORTS: a table, IGRA files or a data tape."""
    return api.run(**given, operator=_Typewriter() if ask else None)


@group.command(cls=Command)
@click.argument("reports", nargs=-1, required=True)
@click.argument("tape")
@_time
@_area
@options.stations
def punch(**given: Any) -> Output:
    """Punch REPORTS on a data TAPE."""
    return api.punch(**given)


@group.command(cls=Job)
@click.argument("start", type=INPUT, required=False)
@options.archive
@click.option("--date", metavar="TIME", help="The time of the starting chart.")
@click.option(
    "--hours", default=LONGEST_FORECAST_HOURS, show_default=True, help="The forecast's length."
)
@_area
def forecast(**given: Any) -> Result:
    """A barotropic forecast from the archive, or from an analysis.

    START is an analysis's run folder, its fields.nc or its result tape.
    """
    return api.forecast(**given)


@group.command(cls=Scoring)
@_inputs
@options.period
@_operation
@click.option("--hours", default=CYCLE_HOURS, show_default=True, help="Between analyses: 12 or 24.")
@click.option(
    "--statistics-after",
    default=STATISTICS_AFTER,
    show_default=True,
    metavar="N",
    help="After N forecasts, take the weights from their errors (equations 2 and 3).",
)
def cycle(**given: Any) -> Result:
    """Analyse and forecast in turn, every 12 hours."""
    return api.cycle(**given)


@group.command(cls=Scoring)
@_inputs
@options.period
@click.option("--time", metavar="TIME", help="One time only.")
@click.option("--station", help="Where to plant the error. [default: 02963, near Helsingfors]")
def verify(**given: Any) -> Result:
    """Table II's figures, and the Helsingfors experiment."""
    return api.verify(**given)


@group.command(cls=WithConstants)
@options.hindcast(LONGEST_FORECAST_HOURS // 24)
@_area
def hindcast(**given: Any) -> Output:
    """Write many barotropic forecasts to FILE, as netCDF or zarr in WeatherBench 2's layout."""
    return api.hindcast(**given)
