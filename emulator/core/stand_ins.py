"""The rules of ours that a release has changed, so that an older release's runs still replay."""

from typing import Any

import attrs
from attrs import frozen

from formats.errors import InputError, option, shown


def _since(release: str) -> Any:
    return attrs.field(metadata={"since": release})


@frozen
class StandIns:
    """One switch for each changed rule. The changelog says what each does to a result."""

    release: str
    # a daily table that fits two systems of units
    doubtful_units_refused: bool = _since("1.1")
    # BESK takes the reports within two hours of its time
    two_hour_window: bool = _since("1.1")
    # SAM leaves out a report that its neighbours contradict
    neighbour_checks: bool = _since("1.1")
    # SAM forecasts nothing for a station far from every report
    solidi_without_data: bool = _since("1.1")
    # FNWC's SV takes the profile in latitude
    zonal_vortex: bool = _since("1.1")
    # a report that BESK disregards still counts in part II
    densities_kept: bool = _since("1.1")
    # a long cycle of BESK's takes its weights from its own errors
    error_statistics: bool = _since("1.1")
    # BESK's forecast lets in no relative vorticity
    calm_inflow: bool = _since("1.1")
    # an area of Ho's rule (f) is made of neighbours
    neighbouring_areas: bool = _since("1.1")
    # an input's cautions are repeated by the runs that use it
    cautions_travel: bool = _since("1.1")
    # BESK's tapes are of version 2
    checked_tapes: bool = _since("1.1")
    # airways text has the sky symbols of its date
    sky_symbols: bool = _since("1.1")
    extreme_pressures_sent: bool = _since("1.2")
    # SAM's bulletin has its probabilities of precipitation
    probabilities_sent: bool = _since("1.2")
    # SAM is scored at each city on what the bulletin sent, winds included
    bulletin_verified: bool = _since("1.2")
    # hindsight is told from the data's own times, and marked
    hindsight_marked: bool = _since("1.2")
    # a correction tape is for its own time, and a cycle lists each time's corrections and flags
    dated_corrections: bool = _since("1.2")
    # BESK's verification refuses one time together with a period
    time_or_period: bool = _since("1.2")
    # a table that declares a unit which is not known
    unknown_units_refused: bool = _since("1.2")
    # FNWC's sea forecast says when its place is on land
    land_marked: bool = _since("1.2")
    # FNWC matches on the points that the base shares with most of the bank
    shared_coverage: bool = _since("1.2")
    # a trace goes from the input to the printed digit
    full_traces: bool = _since("1.2")


def _rules_of(release: str) -> StandIns:
    switches = attrs.fields(StandIns)[1:]
    return StandIns(release, *(switch.metadata["since"] <= release for switch in switches))


RELEASES = {release: _rules_of(release) for release in ("1.0", "1.1", "1.2")}
CURRENT = RELEASES["1.2"]


def of_release(release: str | None) -> StandIns:
    """Return the stand-ins of a release, which may be written as 1.0 or as 1.0.0."""
    if release is None:
        return CURRENT
    name = ".".join(str(release).split(".")[:2])
    if name not in RELEASES:
        raise InputError(
            f"{option('stand_ins')} must be one of {', '.join(RELEASES)}, not {shown(str(release))}"
        )
    return RELEASES[name]
