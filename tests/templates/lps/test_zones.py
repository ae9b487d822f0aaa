import pytest

from tests.support.published import table
from tests.support.templates import calculated, design
from tests.support.zone_reference import EXAMPLE, Network, Zone, random_rows
from tests.templates.lps.cases import analysis, chain, errors_in, typed, words_on
from xlcalc.workbook.named import named_values

COMPARED = [name for name in vars(Network) if name.startswith("zone_")]


@pytest.fixture(scope="module")
def example():
    return calculated("lps")


def assert_as_by_hand(results, network):
    for name in COMPARED:
        assert results[name] == pytest.approx(network.column(name), abs=1e-9), name
    assert results["max_tdh_ft"] == pytest.approx(max(filter(None, network.column("zone_tdh_ft"))))
    assert results["min_velocity_fps"] == pytest.approx(min(filter(None, network.column("zone_velocity_fps"))))


def test_table_4_stands_in_columns_a_to_r_but_for_its_misprint(example):
    sheet, top = example.sheet("Zones"), example.named_place("zone").area.top
    differences = {}
    for row, printed in enumerate(table("eone_zone_analysis"), top):
        for column, value in enumerate(printed.values(), 1):
            if abs(sheet.value(row, column) - value) > 0.01:
                differences[printed["zone"], column] = value, round(sheet.value(row, column), 2)
    assert differences == {(4, 13): (8.46, 6.67)}


def test_the_columns_carry_table_4s_numbers(example):
    sheet, top = example.sheet("Zones"), example.named_place("zone").area.top
    above = [[sheet.value(row, column) for column in range(1, 19)] for row in range(1, top)]
    assert [str(number) for number in range(1, 19)] in above


def test_the_example_passes_and_names_zone_5(example):
    results = named_values(example)
    assert (results["verdict"], results["c_factor"]) == ("PASS", 150)
    assert results["max_tdh_ft"] == pytest.approx(103.41, abs=0.01)
    assert results["zone_marks"] == [None, None, None, None, "R"]
    assert "Under 2 ft/s at 9 gpm a core: zone 5." in words_on(example, "Summary")
    assert not errors_in(example)
    assert_as_by_hand(results, Network(EXAMPLE))


def test_blank_sizes_become_those_of_table_4():
    results = analysis([zone._replace(size=None) for zone in EXAMPLE])
    assert results["zone_size_used_in"] == [zone.size for zone in EXAMPLE]


def test_sizes_may_be_typed_as_fractions():
    sizes = ["1-1/2", '1 1/2"', "1½", "2", "1-1/4"]
    results = analysis([Zone(number, 0, size=size) for number, size in enumerate(sizes, 1)])
    assert results["zone_size_used_in"] == [1.5, 1.5, 1.5, 2, 1.25]


@pytest.mark.parametrize(
    ("seed", "pipe", "c"), [(1, "PVC SDR21", 150), (2, "HDPE DR11", 155), (3, "PVC SCH40", 150), (4, "PVC SDR21", 150)]
)
def test_a_shuffled_network_is_as_worked_by_hand(seed, pipe, c):
    rows = random_rows(seed, 12 * seed, outfalls=seed, blanks=5)
    results = analysis(rows, pipe=pipe)
    assert_as_by_hand(results, Network(rows, pipe, c))
    assert (results["zone_count"], results["outfall_count"]) == (12 * seed, seed)


def test_every_part_of_the_design_basis_reaches_the_zones():
    rows = [zone._replace(size=None) for zone in EXAMPLE]
    results = analysis(rows, pipe="hdpe dr-11", c_override=130, gpm_per_core=14, gpd_per_core=300, lateral_loss_ft=6)
    assert_as_by_hand(results, Network(rows, "HDPE DR11", 130, 14, 300, 6))


@pytest.mark.parametrize(("pipe", "given", "c"), [("C900 DR18", None, 150), ("DI CL52", 120, 120)])
def test_c_for_pipe_that_eone_does_not_list(pipe, given, c):
    results = analysis([Zone(1, 1, 200)], pipe=pipe, c_override=given)
    assert (results["c_factor"], results["zone_size_used_in"], results["verdict"]) == (c, [4], "PASS")


def test_another_form_of_the_equation():
    results = analysis([Zone(1, 1, 3, 1.5)], hazen_form=10.5)
    assert results["zone_loss_per_100ft"] == pytest.approx([10.5 * 100 * (22 / 150) ** 1.85 / 1.72**4.87])


def test_names_are_never_patterns_or_numbers():
    rows = [
        Zone("1.1", "*", 1),
        Zone("1.10", "a?", 2),
        Zone("*", "ab", 4),
        Zone("a?", "=1+1", 8),
        Zone("ab", "outfall", 16),
        Zone("=1+1", ">1", 32),
        Zone(">1", None, 64),
    ]
    assert analysis(rows)["zone_accum_pumps"] == [1, 2, 5, 10, 21, 42, 106]


def test_a_chain_fills_the_table():
    assert_as_by_hand(design("lps", **typed(chain(60))), Network(chain(60)))


def test_a_pump_above_the_main_has_no_static_head():
    assert analysis([Zone(1, 1, main_elevation=10, pump_elevation=25)])["zone_static_head_ft"] == [0]


def test_retention_by_hand():
    # 1,000 ft of 2 in SDR 21 holds 188 gal (E/One Table 1), and five homes send 1,000 gal a day.
    results = analysis([Zone("A", "B", 5, 2, 1000), Zone("B", None, 5, 2, 1000)])
    assert results["zone_retention_h"] == pytest.approx([4.52 + 2.26, 2.26], abs=0.01)


def test_the_chart_ranks_zones_and_keeps_those_of_equal_head():
    lengths = {"low": 100, "twin a": 300, "high": 900, "twin b": 300}
    results = analysis([Zone(name, None, length=length) for name, length in lengths.items()], lateral_loss_ft=2)
    assert results["ranked_zone"] == ["high", "twin a", "twin b", "low"]
    assert results["ranked_tdh_ft"] == sorted(results["zone_tdh_ft"], reverse=True)
    bars = zip(results["ranked_static_ft"], results["ranked_friction_ft"], strict=True)
    assert list(map(sum, bars)) == pytest.approx(results["ranked_tdh_ft"])
