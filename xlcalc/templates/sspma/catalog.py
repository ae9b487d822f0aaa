"""A catalogue of pumps, ranked for this system."""

import csv
from importlib import resources

from xlcalc.templates.vocabulary import SheetDraft, calc, entry, fixed

CATALOG_WIDTHS = (8, 10, 35, 18, 18, 22)
_PLACES = 10
_RANKING = f"PUMP_SELECT(catalog,design_gpm,lift_ft,bore_in,equivalent_length_ft,c_factor,0,{_PLACES},hazen_form)"
_VALUE_ERROR, _NO_ANSWER = 3, 7  # As ERROR.TYPE numbers them.


def write_catalog(s: SheetDraft) -> None:
    s.section("7", "Pump selection")
    s.table(
        "ranking",
        "Least oversized first",
        [
            fixed("_place", "Place", range(1, _PLACES + 1)),
            calc("ranked_model", "Model", _ranked(1), text=True),
            calc("ranked_gpm", "Duty flow", _ranked(2), "gpm", decimals=1),
            calc("ranked_head_ft", "Duty head", _ranked(3), "ft", decimals=1),
            calc("ranked_percent", "Against design flow", "=100*[ranked_gpm]/design_gpm", "%", decimals=0),
        ],
        left=2,
    )
    error = f"ERROR.TYPE(INDEX({_RANKING},1,1))"
    s.note(
        f'=IF(COUNTA(catalog)=0,"The catalogue is empty.",IFERROR(IF({error}={_NO_ANSWER},'
        f'"No pump in the catalogue reaches the design flow within its curve.",IF({error}={_VALUE_ERROR},'
        '"The catalogue can\'t be ranked. Each model needs a curve of at least two points.","")),""))',
        alert=True,
    )
    s.note(
        "The ranking has no part in the verdict: copy the chosen pump's curve to the Pump sheet. In the portable "
        "edition it is a snapshot, which xlcalc new --from takes afresh. The catalogue is below, and is not printed. "
        "Models called Sample are SSPMA's 29 unnamed half-horsepower pumps: replace them with your own."
    )
    s.end_print()
    models, flows, heads = zip(*_sample_pumps(), strict=True)
    s.table(
        "catalog",
        "Catalogue, one curve point a row",
        [
            entry("catalog_model", "Model", kind="text", values=models),
            entry("catalog_gpm", "Flow", "gpm", low=0, values=flows),
            entry("catalog_ft", "Head", "ft", values=heads),
        ],
        rows="catalog",
        blocks={"catalog": ("catalog_model", "catalog_ft")},
        left=3,
    )


def _ranked(column: int) -> str:
    return f'=IFERROR(INDEX({_RANKING},[_place],{column}),"")'


def _sample_pumps() -> list[tuple[str, float, float]]:
    # Not through xlcalc.hydraulics, which would load numpy for a layout.
    text = (resources.files("xlcalc") / "hydraulics" / "data" / "sspma_half_hp_pumps.csv").read_text(encoding="utf-8")
    return [(row["model"], float(row["flow_gpm"]), float(row["head_ft"])) for row in csv.DictReader(text.splitlines())]
