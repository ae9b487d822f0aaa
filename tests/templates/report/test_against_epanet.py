"""The workbook's duty points against EPANET's, which models each pump with its own pipe and shares no code with us."""

import random

import pytest

from tests.templates.report.by_hand import PIPES, friction, pipe_run
from xlcalc.engine import calculate
from xlcalc.engine.graph import Address
from xlcalc.templates.build import filled
from xlcalc.workbook.inputs import assign
from xlcalc.workbook.named import named_value

METRES_PER_FT, M3S_PER_GPM = 0.3048, 6.30901964e-5


def random_station(rng):
    """A station whose pump suits it, with a parabolic curve of 5 to 9 points from shutoff to a tenth of that head."""
    main_pipe, main_size = rng.choice(list(PIPES))
    station_pipe, station_size = rng.choice([pipe for pipe in PIPES if 0.66 <= pipe[1] / main_size <= 1])
    static = rng.uniform(5, 120)
    station = {
        "main_pipe": main_pipe,
        "main_size_in": main_size,
        "main_lining_in": 0.0625 * main_pipe.startswith("DI"),
        "main_length_ft": rng.uniform(100, 6000),
        "station_pipe": station_pipe,
        "station_size_in": station_size,
        "station_lining_in": 0.0625 * station_pipe.startswith("DI"),
        "station_length_ft": rng.uniform(15, 60),
        "fitting": ["elbow 90", "elbow 45", "check valve", "tee branch"],
        "fitting_station_qty": [rng.randint(1, 3), 0, 1, 1],
        "fitting_main_qty": [rng.randint(0, 4), rng.randint(0, 8), 0, 0],
        "c_factor": rng.choice([100, 110, 120, 130, 140]),
        "high_point_elev_ft": 100 + static,
        "discharge_elev_ft": 100 + static,
        "pump_off_elev_ft": 100,
    }
    runs = [pipe_run(station, part) for part in ("main", "station")]
    flow = rng.uniform(2, 6) * runs[0][0] ** 2 / 0.4085
    head = static + sum(friction(flow, *run, station["c_factor"], 0.2083) for run in runs)
    shutoff, steps = head * rng.uniform(1.15, 1.7), rng.randint(4, 8)
    last = flow * (0.9 * shutoff / (shutoff - head)) ** 0.5
    curve = [[last * step / steps, shutoff * (1 - 0.9 * (step / steps) ** 2)] for step in range(steps + 1)]
    return {**station, "pump_curve": curve}


def add_station(model, name, station, pumps):
    def pipe(label, start, end, part):
        bore, length = pipe_run(station, part)
        model.add_pipe(label, start, end, length * METRES_PER_FT, bore / 12 * METRES_PER_FT, station["c_factor"])

    model.add_reservoir(f"well{name}", station["pump_off_elev_ft"] * METRES_PER_FT)
    model.add_reservoir(f"sewer{name}", station["discharge_elev_ft"] * METRES_PER_FT)
    model.add_junction(f"header{name}")
    model.add_curve(name, "HEAD", [(q * M3S_PER_GPM, h * METRES_PER_FT) for q, h in station["pump_curve"]])
    pipe(f"main{name}", f"header{name}", f"sewer{name}", "main")
    for pump in (f"{name}_{number}" for number in range(pumps)):
        model.add_junction(f"outlet{pump}")
        model.add_pump(f"pump{pump}", f"well{name}", f"outlet{pump}", "HEAD", name)
        pipe(f"riser{pump}", f"outlet{pump}", f"header{name}", "station")


@pytest.fixture(scope="module")
def stations():
    rng = random.Random(263)
    return [random_station(rng) for _ in range(200)]


@pytest.fixture(scope="module")
def by_epanet(stations, tmp_path_factory):
    """For each station: the flow of one pump and of two, then the head at the header of each, above the well."""
    import wntr

    model = wntr.network.WaterNetworkModel()
    model.options.hydraulic.accuracy = 1e-7
    for number, station in enumerate(stations):
        for pumps in (1, 2):
            add_station(model, f"{number}x{pumps}", station, pumps)
    folder = tmp_path_factory.mktemp("epanet")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)  # EPANET writes its scratch files there.
        run = wntr.sim.EpanetSimulator(model).run_sim(convergence_error=True)
    flows, heads = run.link["flowrate"].iloc[0] / M3S_PER_GPM, run.node["head"].iloc[0] / METRES_PER_FT - 100
    return [
        [
            float(table[f"{at}{number}x{pumps}"])
            for at, table in (("main", flows), ("header", heads))
            for pumps in (1, 2)
        ]
        for number in range(len(stations))
    ]


def by_workbook(stations):
    """The same from the workbook's formulas. Those that the duty doesn't read are dropped, to save minutes."""
    names = ("duty_gpm", "duty_two_gpm", "duty_header_ft", "duty_two_header_ft")
    layout, book = filled("report", example=True)
    wanted = [Address(layout.names[name].sheet, *layout.names[name].first) for name in names]
    kept = {*wanted, *calculate(book).graph.feeding(wanted)}
    for sheet in book.sheets:
        sheet.cells = {at: cell for at, cell in sheet.cells.items() if Address(sheet.name, *at) in kept}
    for station in stations:
        for name, value in station.items():
            assign(book, name, value).apply(book)
        calculated = calculate(book).book
        yield [named_value(calculated, name) for name in names]


def test_one_and_two_pump_duties_are_within_1_percent_on_200_random_stations(stations, by_epanet):
    in_epanets_form = [{**station, "hazen_form": 4.727} for station in stations]
    for found, expected in zip(by_workbook(in_epanets_form), by_epanet, strict=True):
        assert found == pytest.approx(expected, rel=0.01)


def test_the_default_form_gives_up_to_one_and_a_half_percent_less_flow(stations, by_epanet):
    """Its friction is 1 to 2% above EPANET's, which alone can move a duty by 1%."""
    for found, expected in zip(by_workbook(stations), by_epanet, strict=True):
        assert found == pytest.approx(expected, rel=0.015)
        assert found[0] < expected[0]
        assert found[1] < expected[1]
