"""The rules of ours that a release has changed, so that an older release's runs still replay."""

import attrs
from attrs import frozen

from formats.errors import InputError, option, shown


@frozen
class StandIns:
    """One switch for each changed rule. The changelog says what each does to a result."""

    release: str
    doubtful_units_refused: bool  # a daily table that fits two systems of units
    two_hour_window: bool  # BESK takes the reports within two hours of its time
    neighbour_checks: bool  # SAM leaves out a report that its neighbours contradict
    solidi_without_data: bool  # SAM forecasts nothing for a station far from every report
    zonal_vortex: bool  # FNWC's SV takes the profile in latitude
    densities_kept: bool  # a report that BESK disregards still counts in part II
    error_statistics: bool  # a long cycle of BESK's takes its weights from its own errors
    calm_inflow: bool  # BESK's forecast lets in no relative vorticity
    neighbouring_areas: bool  # an area of Ho's rule (f) is made of neighbours
    cautions_travel: bool  # an input's cautions are repeated by the runs that use it
    checked_tapes: bool  # BESK's tapes are of version 2
    sky_symbols: bool  # airways text has the sky symbols of its date


_SWITCHES = [field.name for field in attrs.fields(StandIns) if field.name != "release"]
RELEASES = {
    "1.0": StandIns("1.0", **dict.fromkeys(_SWITCHES, False)),
    "1.1": StandIns("1.1", **dict.fromkeys(_SWITCHES, True)),
}
CURRENT = RELEASES["1.1"]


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
