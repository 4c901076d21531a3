"""`oldcast fetch` and `oldcast cases`."""

from pathlib import Path

from attrs import fields, frozen

from emulator.commands import options
from emulator.commands.parameters import named, positional
from emulator.commands.request import Request
from emulator.core.kinds import Choice, Location, Several, Switch, Text, Whole
from emulator.core.polar import BESK_GRIDS
from emulator.core.progress import say
from emulator.runs.output import Listing, Output
from emulator.tools.download.case_running import case_summary, run_case
from emulator.tools.download.cases import all_cases, case_called
from emulator.tools.download.fetch import fetch
from emulator.tools.download.files import USUAL_FOLDER, data_folder
from emulator.tools.download.orders import SOURCES, Order
from emulator.tools.download.probes import check_services
from formats.errors import InputError


@frozen(kw_only=True)
class FetchRequest(Request[Output]):
    """Download whatever is not in the folder already.

    \b
    sample NAME  outbreak-1974, bob-1991, europe-2000-2010 or us-daily
    ncep         the NCEP/NCAR reanalysis, 1948 to March 2026
    gfs          the GFS's analyses and forecasts, from March 2021
    normals      monthly mean heights, for BESK
    raob         North America's soundings
    igra         the world's soundings, station by station
    asos         hourly surface reports
    ghcn         daily records
    """

    source: str | None = positional(Text(), "Where to fetch from: one of those above.", None)
    name: str | None = positional(Text(), "The sample's name.", None)
    first: str | None = named(Text("DATE"), "A date or a year.", flag="from")
    last: str | None = named(Text("DATE"), "The last one. By default, the same.", flag="to")
    into: Path | None = named(
        Location("DIR"), f"By default SOURCE or NAME, in $OLDCAST_DATA or {USUAL_FOLDER}."
    )
    station: tuple[str, ...] = named(Several(Text("ID")), "For igra, asos and ghcn.", ())
    network: tuple[str, ...] = named(Several(Text("NAME")), "For asos, as NY_ASOS.", ())
    level: tuple[int, ...] = named(Several(Choice([500, 1000])), "For ncep; by default both.", ())
    season: str | None = named(Text("DATE"), "For ncep: only the 91 days round DATE in each year.")
    hour: tuple[int, ...] = named(
        Several(Choice([0, 6, 12, 18])), "For ncep and gfs: only this hour.", ()
    )
    hours: int | None = named(
        Whole(0, 384), "For gfs: the forecast's length, or 0 for analyses. By default, 36."
    )
    area: str | None = named(Choice(list(BESK_GRIDS)), "For igra: every station on BESK's grid.")
    with_list: bool = named(Switch(), "For ghcn and igra: the list of stations too.", False)
    check: bool = named(Switch(), "Ask each service for one small thing; say which answer.", False)
    base_url: str | None = options.base_url()

    def compute(self) -> Output:
        if self.check:
            return check_services(self.base_url)
        if self.source is None:
            raise InputError(f"name a source ({', '.join(SOURCES)}), or give --check")
        order = Order(**{field.name: getattr(self, field.name) for field in fields(Order)})
        folder = self.into or data_folder() / order.folder_name
        files = [str(path) for path in fetch(order, folder, self.base_url, say)]
        return Listing(files, {"files": files})


@frozen(kw_only=True)
class CasesRequest(Request[Listing]):
    """List the papers' own runs; or fetch the data for one, run it, and compare."""

    name: str | None = positional(Text(), "The case to run.", None)
    into: Path | None = options.into()
    needs: bool = named(Switch(), "List the files that are lacking, and fetch nothing.", False)
    base_url: str | None = options.base_url()

    def compute(self) -> Listing:
        if self.name is None:
            lines = [f"{case.name:20}{case.title}" for case in all_cases()]
            return Listing(lines, {"cases": [case_summary(case) for case in all_cases()]})
        case, into = case_called(self.name), self.into or data_folder()
        if not self.needs:
            return run_case(case, into, self.base_url)
        lacking = [
            {"path": str(path), "url": download.moved_to(self.base_url).url}
            for path, download in case.lacking(into)
        ]
        lines = [f"{file['path']}  {file['url']}" for file in lacking]
        return Listing(
            lines or ["Nothing is lacking."], {"cases": [case_summary(case)], "needs": lacking}
        )
