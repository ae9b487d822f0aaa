import inspect
import pydoc

import numpy as np
import pandas as pd
import pytest

import xlcalc
from tests.support.published import CURVE, as_printed, table
from xlcalc.functions import FUNCTIONS


def test_every_function_has_its_arguments_and_help():
    for name, function in FUNCTIONS.items():
        python = getattr(xlcalc, name.lower())
        assert list(inspect.signature(python).parameters) == [param.name for param in function.params]
        assert function.signature in pydoc.render_doc(python)


def test_numbers_give_a_plain_number():
    result = xlcalc.cycle_time(pump_gpm=np.int64(100), volume_gal="100", inflow_gpm=50)
    assert (result, type(result)) == (4, float)


def test_arrays_broadcast_as_numpy_does():
    assert xlcalc.min_volume(np.array([[100], [200]]), [4, 8]).tolist() == [[100, 200], [200, 400]]
    assert xlcalc.min_volume([], 4).shape == (0,)
    with pytest.raises(ValueError, match="don't match"):
        xlcalc.min_volume([1, 2, 3], [4, 8])


def test_series_and_frames_keep_their_labels():
    rates = pd.Series([100, 200], index=["east", "west"])
    assert xlcalc.min_volume(rates, 8).to_dict() == {"east": 200, "west": 400}
    assert xlcalc.min_volume(rates.to_frame("now"), 8).to_dict() == {"now": {"east": 200, "west": 400}}
    duties = xlcalc.pump_match(CURVE, 32, 4.072, 1200, 120, 6.5, rates / 100)
    assert duties.loc["west"].to_dict() == {"flow_gpm": as_printed(219.54), "head_ft": as_printed(76.71)}


def test_series_in_different_orders_are_not_paired_off():
    with pytest.raises(ValueError, match="different labels"):
        xlcalc.min_volume(pd.Series({"a": 1, "b": 2}), pd.Series({"b": 4, "a": 8}))


@pytest.mark.parametrize(
    ("inflows", "error", "words"),
    [
        (np.array([50, 150, 200]), xlcalc.OutOfRange, r"Element \[1\]: inflow_gpm is 150"),
        (np.array([50, np.nan]), xlcalc.BadValue, r"Element \[1\]: inflow_gpm is blank"),
        (np.array([50, np.inf]), xlcalc.OutOfRange, r"Element \[1\]"),
        (np.ma.array([50, 60], mask=[0, 1]), xlcalc.BadValue, "blank"),
        (pd.Series({"a": 50, "b": None}, dtype="Int64"), xlcalc.BadValue, r"\(index b\)"),
        (np.array([True]), xlcalc.BadValue, "TRUE"),
        (np.array(["2002-01-01"], dtype="datetime64[ns]"), xlcalc.BadValue, "not a number"),
    ],
)
def test_a_bad_element_is_named(inflows, error, words):
    with pytest.raises(error, match=words):
        xlcalc.cycle_time(100, inflows, 100)


def test_a_frame_is_read_by_its_headings_where_it_has_ours():
    frame = pd.DataFrame(CURVE, columns=["flow_gpm", "head_ft"])
    assert xlcalc.pump_head(frame[["head_ft", "flow_gpm"]], 150) == 68.5
    assert xlcalc.pump_head(frame.set_axis(["Q", "H"], axis=1), 150) == 68.5
    with pytest.raises(xlcalc.BadValue):
        xlcalc.pump_head(frame.iloc[:, ::-1].set_axis(["TDH", "GPM"], axis=1), 150)


def test_frames_give_frames():
    zones = pd.DataFrame(table("eone_zone_inputs"), index=range(100, 114))
    analysis = xlcalc.zone_analysis(zones)
    assert list(analysis.columns) == list(table("eone_zone_analysis")[0])
    assert analysis.tdh_ft[100] == as_printed(103.41)
    assert xlcalc.zone_upstream(zones.zone, zones.connects_to, zones.pumps)[113] == 72

    catalog = pd.DataFrame({"model": "Sample 01", "hp": 0.5, "flow_gpm": [0, 45, 115], "head_ft": [25, 20, 10]})
    chosen = xlcalc.pump_select(catalog, 30, 7, 2.067, 234.2, 140)
    assert chosen.to_dict("list") == {
        "model": ["Sample 01"],
        "duty_gpm": as_printed([52.9]),
        "duty_head_ft": as_printed([18.9]),
    }
