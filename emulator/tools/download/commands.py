"""`oldcast fetch` and `oldcast cases`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal, cast

from emulator.commands import options
from emulator.commands.command import command
from emulator.commands.parameters import Argument, Option
from emulator.core.calendar import iso_date, midnight
from emulator.core.kinds import Location, Several, Text, Whole
from emulator.core.progress import say
from emulator.runs.output import Listing
from emulator.tools.download import fetch as fetching
from emulator.tools.download.case_running import case_summary, run_case
from emulator.tools.download.cases import all_cases, case_called
from emulator.tools.download.files import USUAL_FOLDER, data_folder
from emulator.tools.download.orders import SOURCES, DownloadOrder, SourceName
from emulator.tools.download.probes import check_services
from emulator.tools.download.services import NCEP_RECORD, period
from formats.errors import InputError, warn
from formats.paths import PathLike

Level = Literal[500, 1000]
Hour = Literal[0, 6, 12, 18]


@command()
def fetch(
    source: Annotated[
        SourceName | None, Argument("The source of the data, from the list above.", Text())
    ] = None,
    name: Annotated[str | None, Argument("For `sample`: the name of the sample.", Text())] = None,
    *,
    first: Annotated[
        str | int | None, Option("The first date or year to download.", Text("DATE"), flag="from")
    ] = None,
    last: Annotated[
        str | int | None,
        Option(
            "The last date or year. By default, the same as the first.", Text("DATE"), flag="to"
        ),
    ] = None,
    into: Annotated[
        PathLike | None,
        Option(
            "The folder to download into. By default, one named SOURCE or NAME, inside "
            f"$OLDCAST_DATA or else {USUAL_FOLDER}.",
            Location("DIR"),
        ),
    ] = None,
    station: Annotated[
        Sequence[str], Option("For igra, asos and ghcn: a station.", Several(Text("ID")))
    ] = (),
    network: Annotated[
        Sequence[str], Option("For asos: a network, such as NY_ASOS.", Several(Text("NAME")))
    ] = (),
    level: Annotated[
        Sequence[Level] | Level, Option("For ncep: the level in mb. By default, both.")
    ] = (),
    season: Annotated[
        str | None, Option("For ncep: only the 91 days around DATE in each year.", Text("DATE"))
    ] = None,
    hour: Annotated[Sequence[Hour] | Hour, Option("For ncep and gfs: only this hour (UTC).")] = (),
    hours: Annotated[
        int | None,
        Option(
            "For gfs: the forecast's length in hours, or 0 for analyses. By default, 36.",
            Whole(0, 384),
        ),
    ] = None,
    area: Annotated[
        Literal["atlantic", "north-america"] | None,
        Option("For igra: download every station in this region of BESK's."),
    ] = None,
    with_list: Annotated[bool, Option("For ghcn and igra: the list of stations too.")] = False,
    check: Annotated[
        bool, Option("Test each data service with a small request, and save nothing.")
    ] = False,
    base_url: options.BaseUrl = None,
) -> Listing:
    """Download weather data from public services, skipping files that are already there.

    \b
    sample NAME  outbreak-1974, bob-1991, europe-2000-2010 or us-daily
    ncep         the NCEP/NCAR reanalysis, 1948 to March 2026
    gfs          the GFS's analyses and forecasts, from March 2021
    normals      monthly mean heights, for BESK
    raob         North America's soundings
    igra         the world's soundings, station by station
    asos         hourly surface reports
    ghcn         daily records

    Returns
    -------
    The paths of the files, in `summary["files"]`.

    Examples
    --------
    >>> files = oldcast.fetch("sample", "bob-1991").summary["files"]  # doctest: +SKIP
    """
    if check:
        return check_services(base_url)
    if source is None:
        raise InputError(f"name a source ({', '.join(SOURCES)}), or give --check")
    order = DownloadOrder(
        source,
        name,
        first=cast("str | None", first),
        last=cast("str | None", last),
        station=station,
        network=network,
        level=cast("Sequence[int]", level),
        area=area,
        with_list=with_list,
        season=season,
        hour=cast("Sequence[int]", hour),
        hours=hours,
    )
    folder = Path(into or data_folder() / order.folder_name)
    files = [str(path) for path in fetching.fetch(order, folder, base_url, say)]
    if source == "ncep":
        start, end = period(source, order.first, order.last)
        if start < NCEP_RECORD[0] or midnight(end) > NCEP_RECORD[1]:
            record = " to ".join(map(iso_date, NCEP_RECORD))
            warn(f"the reanalysis runs from {record}, so the rest of the period is left out")
    return Listing(files, {"files": files})


@command()
def cases(
    name: Annotated[str | None, Argument("The case to run.", Text())] = None,
    *,
    into: options.Into = None,
    needs: Annotated[
        bool, Option("List the files that the case still needs, and download nothing.")
    ] = False,
    base_url: options.BaseUrl = None,
) -> Listing:
    """Repeat a forecast that one of the papers printed, and compare the two.

    The case's data are downloaded first. With no name, the cases are listed.

    Returns
    -------
    The list or the comparison, as a `printout` and a `summary`.

    Examples
    --------
    >>> "name" in oldcast.cases().to_dataframe()
    True
    """
    if name is None:
        lines = [f"{case.name:20}{case.title}" for case in all_cases()]
        return Listing(lines, {"cases": [case_summary(case) for case in all_cases()]})
    case, folder = case_called(name), Path(into or data_folder())
    if not needs:
        return run_case(case, folder, base_url)
    lacking = [
        {"path": str(path), "url": download.moved_to(base_url).url}
        for path, download in case.lacking(folder)
    ]
    lines = [f"{file['path']}  {file['url']}" for file in lacking]
    return Listing(
        lines or ["Nothing is lacking."], {"cases": [case_summary(case)], "needs": lacking}
    )
