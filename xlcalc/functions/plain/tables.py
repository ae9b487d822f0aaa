"""Reading the arguments that are whole tables, by table_kinds' rules. A table's columns come as cell_1, cell_2..."""

from collections.abc import Sequence

from xlcalc.errors import BadValue
from xlcalc.functions.params import ANY_NUMBER, DIAMETER, LENGTH, NOMINAL_INCHES, C, K
from xlcalc.functions.plain import EMPTY, PASSED_ON, Line, Plain, Read, Refuse, Step, fault
from xlcalc.functions.plain.phrases import first_fault, unless_errors, unless_faulty
from xlcalc.functions.table_kinds import NOT_FEET_WORDS, NOT_GPM_WORDS, WORD_BREAKS

USED = 'state="used"'
_HEADING_ROW = 'MATCH("heading",state[],0)'


def table_rows(cells: Sequence[str], worded: Sequence[tuple[str, str]], sound: str) -> tuple[Line, ...]:
    """Gives each row a `state`: "", "heading", "used" or a fault. `worded` pairs the raw and read cells of numbers."""
    words = ",".join(f"ISLOGICAL({raw}),ISNUMBER(-LEFT(TRIM({raw})))" for raw, _ in worded)
    state = f'IF(COUNT({",".join(read for _, read in worded)})=0,IF(OR({words}),fault,"heading"),fault)'
    return (
        Step("fault", sound),
        Step("state", f'IF({"&".join(cells)}="","",{unless_errors(cells, state)})'),
        first_fault("state", PASSED_ON),
        Refuse(BadValue, 'SUMPRODUCT(--(state[]<>""))=0', EMPTY),
        first_fault("state"),
        Refuse(BadValue, 'SUMPRODUCT(--(state[]="heading"))>1', "not a number"),
        Refuse(BadValue, f'IFERROR({_HEADING_ROW}>MATCH("used",state[],0),FALSE)', "not a number"),
        Step("count", 'SUMPRODUCT(--(state[]="used"))'),
    )


def in_order(flow: str, head: str, kept: str) -> tuple[Step, ...]:
    """Sorts the `count` kept points into `flow` and `head`, by rising flow and then falling head. The last repeats."""
    higher = f"({head}[]>{head})+({head}[]>={head})*(row[]<=row)"
    earlier = f"({flow}[]<{flow})+({flow}[]<={flow})*({higher})>0"
    return (
        Step("rank", f'IF({kept.format("")},SUMPRODUCT(({kept.format("[]")})*({earlier})),"")'),
        Step("from_row", "MATCH(MIN(row,count),rank[],0)"),
        Step("flow", f"INDEX({flow}[],from_row)"),
        Step("head", f"INDEX({head}[],from_row)"),
    )


def _refuse_heading(name: str, column: str, words: Sequence[str], fault_words: str) -> tuple[Line, ...]:
    spaced = f"LOWER(INDEX({column}[],{_HEADING_ROW}))"
    for mark in WORD_BREAKS:
        spaced = f'SUBSTITUTE({spaced},"{mark}"," ")'
    found = ",".join(f'ISNUMBER(FIND("{word}",{name}))' for word in words)
    return Step(name, f'IFERROR(" "&{spaced}&" ","")'), Refuse(BadValue, f"OR({found})", fault_words)


def curve(height: int, width: int) -> Plain:
    cells = ("given_flow", "given_head")
    head = unless_faulty({"given_head": ANY_NUMBER}, '"used"')
    sound = unless_faulty({"given_flow": ANY_NUMBER}, f"IF(given_flow<0,{fault(BadValue, 'flow below 0')},{head})")
    lies_across = "INDEX(head[],2)>INDEX(head[],1)" if height == 2 and width > 2 else "FALSE"
    return Plain(
        Read("given_flow", "cell_1", ANY_NUMBER),
        Read("given_head", "cell_2", ANY_NUMBER),
        *table_rows(cells, list(zip(("cell_1", "cell_2"), cells, strict=True)), sound),
        Refuse(BadValue, "TRUE" if width < 2 else "FALSE", "one column"),
        *_refuse_heading("flow_heading", "cell_1", NOT_GPM_WORDS, "not gpm"),
        *_refuse_heading("head_heading", "cell_2", NOT_FEET_WORDS, "not feet") if width > 1 else (),
        Refuse(BadValue, "MAX(given_flow[])=MIN(given_flow[])", "too few flows"),
        *in_order("given_flow", "given_head", 'state{}="used"'),
        Refuse(BadValue, lies_across, "lies across"),
        height=height,
    )


def pipe_list(height: int, width: int) -> Plain:
    """Unused rows become a pipe of no length."""
    kinds = {f"given_{param.name}": param.kind for param in (DIAMETER, LENGTH, C, K)}
    worded = [(f"cell_{at}", cell) for at, cell in enumerate(kinds, 1)]
    return Plain(
        *(Read(cell, raw, kinds[cell]) for raw, cell in worded),
        *table_rows(list(kinds), worded[:width], unless_faulty(kinds, '"used"', optional=["given_k"])),
        Step("diameter_in", f"IF({USED},given_diameter_in,1)"),
        Step("length_ft", f"IF({USED},given_length_ft,0)"),
        Step("c", f"IF({USED},given_c,100)"),
        Step("k", f"IF({USED},N(given_k),0)"),
        height=height,
    )


def size_list(height: int, width: int) -> Plain:
    sound = unless_faulty({"size_in": NOMINAL_INCHES}, '"used"')
    return Plain(
        Read("size_in", "cell_1", NOMINAL_INCHES),
        Step("state", f'IF(size_in="","",{sound})'),
        first_fault("state"),
        Refuse(BadValue, "COUNT(size_in[])=0", EMPTY),
        height=height,
    )
