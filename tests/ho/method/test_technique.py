import numpy as np
import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import connected_components

from emulator.ho.constants import MISSING, Constants
from emulator.ho.method import technique
from emulator.ho.method.anomalies import classes_of
from tests.reaching import reached, reaches
from tests.strategies.ho import anomaly_charts, constant_tables, deviates, networks

CONSTANTS = Constants(
    near_edge_f=2.6,
    far_edge_f=7.2,
    neighbours=3,
    area_neighbours=1,
    negative_weight=0.3,
    west_lon=-105.5,
    west_weight=1.7,
    near_normal_weight=0.4,
)


def along_a_parallel(*lons):
    return np.array([[41.5, lon] for lon in lons])


# The gaps narrow eastward, so each station's nearest is the next one to the east.
CHAIN = along_a_parallel(-120, -110, -101, -93, -86, -80, -75)


def test_the_nearest_stations_by_hand():
    # At 60N a degree of longitude is half a degree of arc. From the first station the others are
    # 5 degrees south, about 7 / 2 = 3.5 east, and 4 north.
    places = np.array([[60, -100], [55, -100], [60, -93], [64, -100]])
    assert technique.nearest_stations(places, 2)[0].tolist() == [2, 3]


def test_of_stations_equally_far_the_first_listed_is_nearer():
    lons = -97.3 + np.array([0, *np.outer(np.arange(12, 0, -1), [1.1, -1.1]).ravel()])
    nearest = technique.nearest_stations(along_a_parallel(*lons), 24)[0]
    assert nearest.reshape(12, 2).tolist() == [[west - 1, west] for west in range(24, 0, -2)]


@given(networks(6), st.integers(1, 5))
def test_the_nearest_stations_are_those_with_the_shortest_chords(places, count):
    lat, lon = np.radians(places).T
    xyz = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    chords = np.linalg.norm(xyz[:, None] - xyz, axis=-1)
    found = np.take_along_axis(chords, technique.nearest_stations(places, count), axis=1)
    np.testing.assert_allclose(found, np.sort(chords)[:, 1 : count + 1], atol=1e-9)


def test_adjacent_stations_by_hand():
    # The first's nearest is the second; the second and the third are each other's.
    assert technique.adjacent(CHAIN[:3], 1).tolist() == [[1, 1, 0], [1, 1, 1], [0, 1, 1]]


@pytest.mark.parametrize(
    ("own_f", "others_f", "area"),
    [
        (1.7, [5.1, 4.4, -0.8], 1),  # 1.7 + 1 is past the edge at 2.6, and two of three are above
        (1.5, [5.1, 4.4, 6.0], 2),  # 1.5 + 1 is not
        (1.7, [5.1, 0.3, -0.8], 2),  # one of three is too few
        (1.7, [9.4, 8.8, 11.3], 2),  # well above normal does not adjoin near normal
        (3.5, [0.3, 5.1, -0.8], 2),  # 3.5 - 1 is back inside the edge
        (-6.4, [-9.4, -8.8, 0.3], 4),  # -6.4 - 1 is past the edge at -7.2
        (-8.1, [-5.1, np.nan, -4.4], 3),  # -8.1 + 1 is back inside it
        (np.nan, [5.1, 4.4, 6.0], MISSING),
    ],
)
def test_rule_e_by_hand(own_f, others_f, area):
    chart_f = np.array([own_f, *others_f, 0.9])  # the last is too far away to count
    assert technique.combined(chart_f, CHAIN[:5], CONSTANTS)[0] == area


def test_rule_e_needs_more_than_half_of_the_neighbours():
    weeks_f = np.array([[1.7, 5.1, 4.4, 0.3, -0.8], [1.7, 5.1, 4.4, 0.3, 6.0]])
    areas = technique.combined(weeks_f, CHAIN[:5], evolve(CONSTANTS, neighbours=4))
    assert areas[:, 0].tolist() == [2, 1]
    areas = technique.combined(weeks_f, CHAIN[:5], evolve(CONSTANTS, neighbours=0))
    assert areas[:, 0].tolist() == [2, 2]


@reaches("joins a warmer area", "joins a colder area", "borderline, and stays")
@given(anomaly_charts())
def test_rule_e_moves_only_a_borderline_station_and_only_by_one_class(chart):
    chart_f, places, constants = chart.anomalies_f, chart.places, chart.constants
    areas, own = technique.combined(chart_f, places, constants), classes_of(chart_f, constants)
    edges_f = [constants.near_edge_f, constants.far_edge_f]
    borderline = np.abs(np.abs(chart_f)[:, None] - edges_f).min(axis=1) <= 1
    assert (np.abs(areas - own) <= borderline).all()
    opposite = technique.combined(-chart_f, places, constants)
    assert (opposite == np.where(own == MISSING, MISSING, 4 - areas)).all()
    reached("joins a warmer area", (areas < own).any())
    reached("joins a colder area", (areas > own).any())
    reached("borderline, and stays", (borderline & (areas == own)).any())


def test_rule_f_by_hand():
    def kept(areas, **changes):
        large = technique.in_large_area(np.array(areas), CHAIN, evolve(CONSTANTS, **changes))
        return np.flatnonzero(large).tolist()

    # The cold stations at the two ends are no area, since they are not neighbours.
    assert kept([4, 2, 2, 2, 1, 1, 4], smallest_area=2) == [1, 2, 3, 4, 5]
    assert kept([4, 2, 2, 2, 1, 1, 4], smallest_area=3) == [1, 2, 3]
    assert kept([3, 3, 3, 3, 3, 3, 0], smallest_area=6) == [0, 1, 2, 3, 4, 5]
    assert kept([MISSING, MISSING, 1, 1, 0, 3, 0], smallest_area=2) == [2, 3]


def test_rule_f_takes_each_chart_of_a_stack_alone():
    winters = np.array([[[4, 2, 2, 2, 1, 1, 4]], [[3, 3, 0, 1, 1, 1, 1]]])  # of one week each
    large = technique.in_large_area(winters, CHAIN, evolve(CONSTANTS, smallest_area=3))
    assert large.tolist() == [[[0, 1, 1, 1, 0, 0, 0]], [[0, 0, 0, 1, 1, 1, 1]]]


@reaches("too small", "joined through another station", "a class in two areas", "missing")
@given(anomaly_charts())
def test_an_area_is_a_connected_part_of_one_class(chart):
    places, constants = chart.places, chart.constants
    areas = classes_of(chart.anomalies_f, constants)
    links = technique.adjacent(places, constants.area_neighbours) & (areas[:, None] == areas)
    count, part = connected_components(links)
    sizes = np.bincount(part)[part]
    expected = (sizes >= constants.smallest_area) & (areas != MISSING)
    assert technique.in_large_area(areas, places, constants).tolist() == expected.tolist()
    reached("too small", (~expected & (areas != MISSING)).any())
    reached("joined through another station", (links.sum(axis=1) < sizes).any())
    reached("a class in two areas", count > len(set(areas)))
    reached("missing", MISSING in areas)


def test_rule_g_by_hand():
    found = technique.signed(np.array([1.4, -1.66, 0.15, 0]), CONSTANTS)
    assert found == pytest.approx([1.4, -0.498, 0.15, 0])  # 0.3 × -1.66


@reaches("both signs")
@given(deviates(6), constant_tables())
def test_rule_g_scales_only_negative_deviates(drawn, constants):
    found, negative = technique.signed(drawn, constants), drawn < 0
    assert (found[~negative] == drawn[~negative]).all()
    assert found[negative] / drawn[negative] == pytest.approx(constants.negative_weight)
    reached("both signs", drawn.min() < 0 < drawn.max())


def test_rule_h_by_hand():
    places = along_a_parallel(-117.4, -105.6, -105.5, -102.3)  # the line is at -105.5
    assert technique.western_weight(places, CONSTANTS).tolist() == [1.7, 1.7, 1, 1]


@pytest.mark.parametrize(
    ("lons", "weights"),
    [
        ((-120, -95, -90, -80), [2, 1, 1, 1]),  # 100W divides it
        ((-130, -120, -110, -100), [2, 2, 2, 1]),  # a station on the line is eastern
        ((-100, -95, -90, -80), [2, 2, 1, 1]),  # so here the line would leave no west
        ((-95, -90, -85, -80), [2, 2, 1, 1]),
        ((30, -9, 12, 2), [1, 2, 1, 2]),
        ((30, 351, 12, 2), [1, 2, 1, 2]),
        ((60, 70, 75, 100, 120), [2, 2, 1, 1, 1]),  # across the meridian opposite 100W
        ((140, 170, -170, -150), [2, 2, 1, 1]),  # across the date line
    ],
)
def test_rule_h_weights_the_west_of_any_network(lons, weights):
    assert technique.western_weight(along_a_parallel(*lons), Constants()).tolist() == weights


def test_rule_h_keeps_a_line_that_was_set():
    assert technique.western_weight(along_a_parallel(2, 12), CONSTANTS).tolist() == [1, 1]


def test_rule_i_by_hand():
    assert technique.near_normal_weight(np.arange(5), CONSTANTS).tolist() == [1, 1, 0.4, 1, 1]


def test_the_weights_by_hand():
    # West; west and near normal, 1.7 × 0.4; near normal; then the east, where one station is alone.
    areas = np.array([[1, 1, 2, 2, 0, 3, 3], [2, 2, 2, 4, 4, 4, MISSING]])
    expected = [[1.7, 1.7, 0.4, 0.4, 0, 1, 1], [0.68, 0.68, 0.4, 1, 1, 1, 0]]
    np.testing.assert_allclose(technique.weights(areas, CHAIN, CONSTANTS), expected)


def test_contributions_by_hand():
    tables = np.full((3, 5, 5), 9.9)  # only the column of each station's own class is read
    tables[0, :, 3] = [1.5, -2.0, 0.2, 0.0, -0.7]
    tables[1, :, 2] = [-1.1, 0.6, 2.5, -0.5, 0.9]
    places, areas = along_a_parallel(-117.4, -93.1, -80.6), np.array([3, 2, MISSING])
    expected = [
        [2.55, -1.02, 0.34, 0, -0.357],  # western: × 1.7, or × 1.7 × 0.3 if negative
        [-0.132, 0.24, 1.0, -0.06, 0.36],  # near normal: × 0.4, or × 0.4 × 0.3
        [0, 0, 0, 0, 0],
    ]
    constants = evolve(CONSTANTS, smallest_area=1)
    np.testing.assert_allclose(technique.contributions(tables, areas, places, constants), expected)
    two_principals = technique.contributions(
        np.stack([tables, 2 * tables]), areas, places, constants
    )
    np.testing.assert_allclose(two_principals, [expected, 2 * np.array(expected)])


@pytest.mark.parametrize(
    ("evidence", "likeliest"),
    [
        ([-0.4, 1.3, 0.9, -2.6, 1.4], 4),
        ([1.3, 1.3, 1.3, 1.3, 1.3], 2),
        ([1.3, 1.3, 0.9, 1.3, 1.3], 1),
        ([1.3, -0.4, 0.9, 1.3, 1.3], 3),
        ([1.3, -0.4, 0.9, 0.2, 1.3], 0),
        ([1.3 + 4e-10, 1.3, 0.9, 0.2, 0.2], 1),  # a tie to nine decimals
        ([1.3 + 1e-9, 1.3, 0.9, 0.2, 0.2], 0),
    ],
)
def test_the_likeliest_class_by_hand(evidence, likeliest):
    assert technique.likeliest(np.array(evidence)) == likeliest


@reaches("a tie", "no tie")
@given(deviates((3, 5)).map(np.rint))
def test_the_likeliest_class_is_the_mildest_of_those_with_most_evidence(weeks):
    for evidence, found in zip(weeks, technique.likeliest(weeks), strict=True):
        best = np.flatnonzero(evidence == evidence.max())
        assert found in best
        assert abs(found - 2) == np.abs(best - 2).min()
        reached("a tie" if len(best) > 1 else "no tie")


@pytest.mark.parametrize(("west_weight", "expected"), [(1.7, [1, 3]), (0.6, [3, 1])])
def test_rule_j_by_hand(west_weight, expected):
    # Only above and below normal occur. In the table [[3, 1], [1, 5]], M = 4 × 4 / 10 = 1.6 and
    # σ = √(4 × 6 × 4 × 6 / 9) / 10 = 0.8, so like follows like with (3 - 1.6) / 0.8 = 1.75.
    follows = np.zeros((5, 5), int)
    follows[1::2, 1::2] = [[3, 1], [1, 5]]
    opposes, empty = follows[::-1], np.zeros((5, 5), int)
    counts = np.array([[follows, follows, empty], [opposes, opposes, empty], [empty] * 3])
    # The west was above normal and the east below. For the first principal, with a weight of 1.7,
    # above has 1.75 × (1.7 - 0.3) = 2.45 and below 1.75 × (1 - 1.7 × 0.3) = 0.86. With 0.6 they
    # have 0.53 and 1.44. The second principal does the opposite, and the third has no record.
    places, areas = along_a_parallel(-117.4, -93.1, -80.6), np.array([1, 3, MISSING])
    constants = evolve(CONSTANTS, smallest_area=1, west_weight=west_weight)
    found = technique.every_principal(counts, areas, places, constants)
    assert found.tolist() == [*expected, MISSING]
