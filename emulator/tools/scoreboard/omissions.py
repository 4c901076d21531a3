"""The cases that the board drops, and the cautions on the rest.

`sums` is (forecast, sum, start, lead), with persistence and climatology as its last two forecasts.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from emulator.core.archive import Archive
from emulator.pages.printing import SIMULATED
from emulator.tools.scoreboard.align import Alignment
from emulator.tools.scoreboard.climatology import FEWEST_YEARS, Climatology
from emulator.tools.scoreboard.forecasts import GivenForecast
from emulator.tools.scoreboard.metrics import Sums
from formats.arrays import Floats
from formats.errors import InputError, counted, option


def blow_ups(forecasts: Sequence[GivenForecast], sums: Floats) -> Iterator[str]:
    """Yield a caution for each forecast whose runs become impossible, or end early."""
    verified, of_all = ~np.isnan(sums[-2, 0]), f"OF {counted(sums.shape[2], 'start').upper()}"
    for forecast, stacked in zip(forecasts, sums, strict=False):
        own = Sums(*stacked)
        if blown_up := own.blown_up.any(axis=1).sum():
            yield f"{forecast.name}: BLEW UP IN {blown_up} {of_all}, WHICH COUNT AGAINST IT"
        whole = np.where(np.isnan(own.squared_error), 0, own.members)
        for last in np.flatnonzero(whole.any(axis=0))[-1:]:
            if cut_short := (verified[:, last] & (whole[:, last] < whole.max(axis=1))).sum():
                yield (
                    f"{forecast.name}: ENDS EARLY IN {cut_short} {of_all} - IF IT BLEW UP, ITS "
                    "SCORES FLATTER IT"
                )


def cautions_of(aligned: Alignment, normals: Archive | None, climate: Climatology) -> Iterator[str]:
    """Yield the cautions of all that was given, each under its name."""
    given = [(forecast.name, forecast.archive) for forecast in aligned.forecasts]
    given.append(("the archive", aligned.truth))
    if normals:
        given.append(("climatology", normals))
        if climate.has_later_years:
            yield "climatology: IT INCLUDES YEARS LATER THAN THE FORECASTS"
    for name, archive in given:
        yield from (f"{name}: {text}" for text in archive.lineage.cautions if text != SIMULATED)
    if any(archive.simulated for _, archive in given):
        yield SIMULATED


def where_all_have_a_score(aligned: Alignment, sums: Floats, normals: Archive | None) -> Floats:
    """Return the sums, with NaN for every forecast at a start and lead where one has a hole."""
    leads, notes = aligned.leads, aligned.left_out
    *in_files, unverified, no_climate = np.isnan(sums[:, 0])
    dropped, has_a_file, lacking = unverified.copy(), np.zeros(len(leads), bool), []
    for forecast, missing, own in zip(aligned.forecasts, in_files, sums, strict=False):
        members = Sums(*own).members
        has_lead = members.any(axis=0)
        if (blank := np.isin(leads, forecast.lead_hours) & ~has_lead).any():
            hours = ", ".join(map(str, leads[blank]))
            notes.append(f"the leads of {hours} hours of {forecast.name}, which are blank")
        if (holes := missing & has_lead & ~unverified).any():
            lacking.append(f"{forecast.name} lacks {holes.sum()}")
        if (short := ~missing & (members < forecast.members)).any():
            notes.append(
                f"some of the {forecast.members} members of {forecast.name}, which have no chart "
                f"for {counted(short.sum(), 'pair')} of start and lead"
            )
        dropped |= holes
        has_a_file |= has_lead
    if (dropped | ~has_a_file)[:, leads > 0].all():
        raise InputError("no start has a whole forecast in every file, and a chart to verify it")
    if dropped.any():
        whose = f" ({', '.join(lacking)})"
        notes.append(
            f"{dropped.sum()} of the {dropped.size} pairs of start and lead, for a missing chart "
            f"or a hole in one{whose if lacking else ''}"
        )
    dropped |= ~has_a_file
    advice = (
        f"give {option('climatology')} normals, or analyses of {FEWEST_YEARS} years besides the "
        "start's and the next"
    )
    if normals and no_climate[~dropped].all():
        cause = "does not cover the points and the months that are scored, in enough years"
        raise InputError(cause, file=normals.name, advice=advice)
    if no_climate[~dropped].any():
        cause = f"whose month is in fewer than {FEWEST_YEARS} earlier years of the archive"
        notes.append(
            f"climatology and the anomaly correlation for "
            f"{counted(no_climate[~dropped].sum(), 'pair')} of start and lead, "
            f"{f'for which {normals.name} has too little' if normals else cause}; {advice}"
        )
    unscored = np.isnan(sums[:, :1]) | dropped
    return np.where(unscored, np.nan, sums)
