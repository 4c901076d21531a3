import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from emulator.fnwc.constants import Constants
from emulator.fnwc.method.grid import GRID
from emulator.fnwc.method.separation import (
    LARGE_SCALE,
    TOTAL_DISTURBANCE,
    diffusion_weights,
    has_zonal_profile,
    parameters,
    separate,
    smoothed,
    zonal_profile,
    zonal_terms,
)
from tests.reaching import reached, reaches
from tests.strategies.fnwc import coverages, heights, regions, rings, smoothing_constants

LAT, LON = GRID.lat_lon


def chart_of(points):
    """A chart that has only these heights, by (row, column)."""
    chart = np.full(GRID.shape, np.nan)
    for point, height in points.items():
        chart[point] = height
    return chart


def test_the_weights_by_hand():
    # With α = .7, exp(-1 / 2.8) = .699673 at one mesh, and exp(-4 / 2.8) = .239651 at two.
    one, two = 0.699673, 0.239651
    expected = [[1, one, two], [one, 1, one], [two, one, 1]]
    assert_allclose(diffusion_weights(3, 0.7), expected, atol=1e-6)


def test_far_weights_are_negligible_but_their_products_are_not_denormal():
    assert np.finfo(float).tiny < diffusion_weights(63, 0.05).min() ** 2 < 1e-100


def test_smoothing_by_hand():
    # With α = .7 a neighbour weighs .69967, and a diagonal one .48954. Counting from 5500:
    # (12 + .69967 × (-69 + 87)) / (1 + 2 × .69967) = 10.250
    # (-69 + .69967 × 12 + .48954 × 87) / (1 + .69967 + .48954) = -8.228
    # (87 + .69967 × 12 - .48954 × 69) / (1 + .69967 + .48954) = 28.146
    chart, covered = np.array([[5512.0, 5431], [5587, 9999]]), np.array([[1, 1], [1, 0]], bool)
    expected = [[5510.250, 5491.772], [5528.146, np.nan]]
    assert_allclose(smoothed(chart, covered, 0.7), expected, atol=1e-3)


def test_the_patterns_by_hand():
    # Of two neighbours, each moves w / (1 + w) of the way to the other: .41165 with α = .7,
    # and .49432 with α = 11, where w = exp(-1 / 44). They are 81 m apart, so
    # SR = 5512 - 33.344 and SV = 5512 - 40.040.
    chart = chart_of({(31, 20): 5512, (31, 21): 5431})
    found = separate(chart, np.isfinite(chart), Constants(sr_alpha=0.7, sv_alpha=11))
    fields = np.array([found.d, found.sr, found.sv, found.sl, found.sd, found.tdf])
    expected = [5512, 5478.656, 5471.960, 6.696, 33.344, 40.040]
    assert_allclose(fields[:, 31, 20], expected, atol=1e-3)


def test_the_parameters_by_hand():
    # As above, but the point at 51.2N is only smoothed with, and the one at 54.5N is matched.
    # At 500 mb its neighbour is 81 m higher: SL = 81 × (.41165 - .49432), TDF = -81 × .49432.
    # At 1000 mb, 27 m lower: SL = 27 × .08267, TDF = 27 × .49432, SR = 170 - 27 × .41165.
    at_500 = chart_of({(31, 20): 5512, (31, 21): 5431})
    at_1000 = chart_of({(31, 20): 143, (31, 21): 170})
    constants = Constants(sr_alpha=0.7, sv_alpha=11, south_lat=53)
    given = np.array([[at_500], [at_1000]]), np.isfinite(at_500), constants
    assert parameters(*given).shape == (4, 1, 1)
    assert_allclose(parameters(*given).ravel(), [-6.696, 2.232, 5431, 170], atol=1e-3)
    assert_allclose(parameters(*given, LARGE_SCALE).ravel(), [-6.696, 158.885], atol=1e-3)
    assert_allclose(parameters(*given, TOTAL_DISTURBANCE).ravel(), [-40.040, 13.347], atol=1e-3)


def test_the_zonal_profile_by_hand():
    # Ten meshes from the pole is 54.5N, and thirteen is 44.8N. A span of 9.7° allows a straight
    # line, which goes through (5341 + 5262 + 5315) / 3 = 5306 and (5512 + 5587) / 2 = 5549.5.
    north = {(31, 21): 5341, (41, 31): 5262, (37, 39): 5315}
    south = {(18, 31): 5512, (36, 43): 5587}
    chart = chart_of(north | south)
    expected = chart_of(dict.fromkeys(north, 5306) | dict.fromkeys(south, 5549.5))
    assert_allclose(zonal_profile(chart, np.isfinite(chart)), expected)


def test_the_zonal_terms_by_hand():
    # The pole, 79.0N and 68.2N span 21.8°, so the degree is 2. The middle one lies at
    # x = 1 - 2 × 10.983 / 21.768 = -.0091, and Legendre's terms are 1, x and (3x² - 1) / 2.
    covered = np.isfinite(chart_of({(25, 31): 0, (28, 31): 0, (31, 31): 0}))
    expected = [[1, -1, 1], [1, -0.0091, -0.4999], [1, 1, 1]]
    assert_allclose(zonal_terms(covered), expected, atol=1e-4)


@pytest.mark.parametrize(("south_lat", "degree"), [(3, 9), (18, 7), (47, 4)])
def test_the_profile_has_a_degree_for_every_ten_of_latitude(south_lat, degree):
    assert zonal_terms(south_lat < LAT).shape[1] == degree + 1


@pytest.mark.parametrize("gaps", [[(30, 31), (31, 30)], [(29, 30), (33, 32)]])
def test_charts_circle_the_pole_if_they_cover_over_nine_tenths_of_their_belt(gaps):
    # Twenty points lie from 1 to √5 meshes from the pole. The gaps are on either edge of them.
    covered = (LAT > 81) & (LAT < 90)
    covered[gaps[0]] = False
    assert has_zonal_profile(covered, Constants())  # 19 of 20
    covered[gaps[1]] = False
    assert not has_zonal_profile(covered, Constants())  # 18 of 20


def test_only_the_matched_latitudes_need_circle_the_pole():
    covered = (LAT > 43) | (LON > 100)
    assert has_zonal_profile(covered, Constants(south_lat=43))
    assert not has_zonal_profile(covered, Constants(south_lat=31))


@given(rings(), regions())
def test_a_ring_has_a_zonal_profile_and_a_region_has_none(ring, region):
    assert has_zonal_profile(ring, Constants())
    assert not has_zonal_profile(region, Constants())


@pytest.mark.parametrize("meshes", [8, 16, 40])
def test_a_wave_is_damped_by_exp_of_minus_alpha_k_squared(meshes):
    k = 2 * np.pi / meshes
    wave = np.sin(k * (GRID.xy[0] - 31))  # odd about the pole, so that it has no zonal part
    patterns = separate(wave, np.ones(GRID.shape, bool), Constants(sr_alpha=1.3, sv_alpha=17))
    crest = 31, 31 + meshes // 4
    assert patterns.sr[crest] == pytest.approx(np.exp(-1.3 * k**2), abs=1e-3)
    assert patterns.sv[crest] == pytest.approx(np.exp(-17 * k**2), abs=1e-3)


def note_the_kind(covered, constants):
    reached("a ring" if has_zonal_profile(covered, constants) else "a region")


@reaches("a ring", "a region")
@given(heights(2, 63, 63), coverages(), smoothing_constants(), st.floats(-3, 3))
def test_sl_is_linear_and_no_level_or_edge_makes_any(charts, covered, constants, factor):
    first, second = np.where(covered, charts, np.nan)
    mixed = first + factor * second + 137
    sl = separate(np.array([first, second, mixed]), covered, constants).sl
    assert_allclose(sl[2], sl[0] + factor * sl[1], atol=1e-7)
    note_the_kind(covered, constants)


@reaches("a ring", "a region")
@given(heights(63, 63), coverages(), smoothing_constants())
def test_sl_commutes_with_a_quarter_turn_and_with_a_mirror(chart, covered, constants):
    sl = separate(chart, covered, constants).sl
    for move in (np.rot90, np.fliplr):
        assert_allclose(separate(move(chart), move(covered), constants).sl, move(sl), atol=1e-7)
    note_the_kind(covered, constants)


@reaches("a ring", "a region")
@given(heights(63, 63), coverages(), smoothing_constants())
def test_the_three_scales_add_up_to_the_chart_wherever_it_is_covered(chart, covered, constants):
    found = separate(chart, covered, constants)
    assert_allclose(found.sv + found.sl + found.sd, np.where(covered, chart, np.nan))
    assert_allclose(found.sl + found.sd, found.tdf, atol=1e-7)
    note_the_kind(covered, constants)


@settings(max_examples=15)
@given(heights(63, 63), rings(), smoothing_constants(), st.floats(1, 12))
def test_the_vortex_goes_whole_to_sv(chart, covered, constants, fall_m_per_deg):
    """Section 3 has SL and SD undiluted by the zonal flow."""
    vortex = -fall_m_per_deg * LAT + 0.0007 * (LAT - 47) ** 3
    alone = separate(chart, covered, constants)
    together = separate(chart + vortex, covered, constants)
    assert_allclose(together.sv, alone.sv + vortex, atol=1e-7)
    assert_allclose(together.sl, alone.sl, atol=1e-7)


@settings(max_examples=15)
@given(st.floats(35, 55), st.floats(12, 25))
def test_a_zonal_jet_has_almost_no_sl(jet_lat, width_deg):
    """It is no polynomial, and its heights have a range of 680 m."""
    jet = 5500 - 340 * np.tanh((LAT - jet_lat) / width_deg)
    for covered in (LAT > 0, LAT > 18):
        assert np.ptp(separate(jet, covered, Constants()).sl[LAT > 20]) < 15


def test_a_long_wave_goes_to_sl():
    wave = 100 * np.cos(np.radians(3 * LON)) * np.exp(-(((LAT - 50) / 15) ** 2))
    assert np.nanmax(separate(wave, LAT > 0, Constants()).sl) > 50


def test_by_default_only_the_points_that_every_chart_has_are_separated():
    # Without the third point, this is the pair of test_the_patterns_by_hand.
    pair = {(31, 20): 5512, (31, 21): 5431}
    charts = [chart_of(pair | {(31, 22): 5900}), chart_of(pair)]
    found = separate(charts, constants=Constants(sr_alpha=0.7, sv_alpha=11))
    assert_allclose(found.sl[:, 31, 20], 6.696, atol=1e-3)
