"""The workbook's cycle times against a simulation of its wet well in SWMM."""

from itertools import pairwise
from math import pi

import pytest

from tests.support.templates import design

WET_WELL = """
[OPTIONS]
FLOW_UNITS GPM
FLOW_ROUTING DYNWAVE
START_DATE 01/01/2020
END_DATE 01/01/2020
END_TIME 02:00:00
ROUTING_STEP 0.25
VARIABLE_STEP 0
[STORAGE]
well 0 20 1 FUNCTIONAL 0 0 {area}
[OUTFALLS]
sewer 30 FREE
[PUMPS]
pump well sewer duty OFF {on} 1
[CURVES]
duty Pump2 20 {duty}
[INFLOWS]
well FLOW "" FLOW 1 1 {inflow}
"""


def simulated(found, inflow, path):
    """The minutes of one run of a pump, and of one filling of the well."""
    from pyswmm import Links, Simulation

    area, drawdown = pi * found["wet_well_diameter_ft"] ** 2 / 4, found["pump_on_elev_ft"] - found["pump_off_elev_ft"]
    path.write_text(WET_WELL.format(area=area, on=1 + drawdown, duty=found["duty_gpm"], inflow=inflow))
    with Simulation(str(path)) as simulation:
        pump = Links(simulation)["pump"]
        running = [pump.flow > 0 for _ in simulation]
    switches = [step * 0.25 / 60 for step, (before, after) in enumerate(pairwise(running)) if before != after]
    start, stop, next_start = switches[2:5]
    return stop - start, next_start - stop


@pytest.mark.parametrize("inputs", [{}, {"wet_well_diameter_ft": 8, "pump_on_elev_ft": 102, "building_design": [90]}])
def test_cycle_times_are_within_2_percent(inputs, tmp_path):
    found = design("report", **inputs)
    for flow in ("adf", "pdf"):
        on, fill = simulated(found, found[f"{flow}_gpm"], tmp_path / f"{flow}.inp")
        assert found[f"{flow}_on_min"] == pytest.approx(on, rel=0.02)
        # A pump rests for a filling, the other pump's run, and another filling.
        assert found[f"{flow}_off_min"] == pytest.approx(fill + on + fill, rel=0.02)
    shortest = sum(simulated(found, found["duty_gpm"] / 2, tmp_path / "half.inp"))
    assert found["shortest_cycle_min"] == pytest.approx(shortest, rel=0.02)
