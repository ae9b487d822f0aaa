"""Where LibreOffice differs from Excel or lacks the function: values worked by hand from Excel's rules."""

import pytest

from tests.engine.books import at, column, make_book
from xlcalc.cells import CellError
from xlcalc.engine import calculate

NA, VALUE, REF, NUM, DIV = map(CellError, ("#N/A", "#VALUE!", "#REF!", "#NUM!", "#DIV/0!"))
CELLS = column("A", [1, "2", True, None, "pump", "", 7]) | column("B", [10, 20, 30, 40, 50, 60, 70]) | {"C1": DIV}

RULES = [
    # Logical values and text are not numbers in a range, but are when given by themselves.
    ("=SUM(A1:A7)", 8),
    ('=SUM("2",TRUE)', 3),
    ('=MAX("x")', VALUE),
    ("=COUNT(A1:A7,C1)", 2),
    ('=COUNT("2",TRUE,"x",1/0)', 2),
    ("=COUNTA(A1:A7)", 6),
    ("=COUNTBLANK(A1:A7)", 2),
    ("=AVERAGEA(A1:A3)", 2 / 3),
    ("=SUMPRODUCT(A1:A7,B1:B7)", 500),
    ("=SUMPRODUCT(B1:B7>0)", 0),
    ("=SUMPRODUCT(--ISNUMBER(A1:A7))", 2),
    ("=ISNUMBER(A3)", False),
    ("=TRUE=1", False),
    ('=AND(1<"a","a"<FALSE,"a"="A",A4=0,A4="")', True),
    ('=IF("true",1,2)', 1),
    ("=AND(FALSE,C1)", DIV),
    ("=AND(A5:A6)", VALUE),
    ('=A3&""', "TRUE"),
    ('="1,200"+1', 1201),
    ('=""+1', VALUE),
    # Fifteen digits
    ("=0.1+0.2=0.3", True),
    ("=0.5-0.4-0.1", 0),
    ("=(0.5-0.4-0.1)", 0.5 - 0.4 - 0.1),
    ('=1/3&""', "0.333333333333333"),
    ('=1E+21&""', "1E+21"),
    ("=ROUND(2.675,2)", 2.68),
    ("=ROUND(-2.5,0)", -3),
    # Error codes
    ("=SQRT(-1)", NUM),
    ("=0^0", NUM),
    ("=1E+308*10", NUM),
    ("=MOD(1,0)", DIV),
    ("=INDEX(1/0,1,2)", DIV),
    ("=INDEX(B1:B7,8)", REF),
    ("=INDEX(A1:B7,2)", REF),
    ("=VLOOKUP(1,A1:B7,3,FALSE)", REF),
    ("=VLOOKUP(1,A1:B7,0,FALSE)", VALUE),
    ("=MATCH(A4,A1:A7,0)", NA),
    ("=ERROR.TYPE(B1:B2 C1:C2)", 1),
    ("=IFERROR(MEDIAN(C1),5)", 5),
    ("=ISERROR(NORM.S.INV(2))", True),
    ('=REPT("ab",20000)', VALUE),
    ("=MINVERSE({1,2;2,4})", NUM),
    # Criteria
    ('=COUNTIF(A1:A7,"*")', 3),
    ("=COUNTIF(A1:A7,2)", 1),
    ('=COUNTIF(A1:A7,"=")', 1),
    ('=COUNTIF(A1:A7,"<>")', 6),
    ("=COUNTIF(A1:A7,TRUE)", 1),
    ('=COUNTIF(A:A,"")', 1_048_576 - 5),
    ('=SUMIF(A1:A7,">0",B1)', 80),
    ("=SUM(COUNTIF(B1:B7,{10,20,25}))", 2),
    ('=SEARCH("~*","a*b")', 2),
    # Dates
    ("=DATE(1900,3,1)", 61),
    ("=DAY(60)", 29),
    ("=YEAR(A4)", 1900),
    ("=DATE(2024,3,1)-DATE(2024,2,1)", 29),
    ('=DATEDIF("2001-06-01","2002-08-15","YD")', 75),
    ("=AND(TODAY()<=NOW(),NOW()>DATE(2024,1,1),RAND()<1,RANDBETWEEN(3,3)=3)", True),
    # Text
    ('=TEXT(12,"#.##")', "12."),
    ('=TEXT(5551234,"000-0000")', "555-1234"),
    ('=TEXT(-0.001,"0.0")', "0.0"),
    ("=DOLLAR(-1234.567)", "($1,234.57)"),
    ('=CONVERT(1,"lbm","kg")', 0.45359237),
    ('=ROUND(CONVERT(1,"psi","Pa"),3)', 6894.757),
    ('=ROUND(CONVERT(1,"HP","W"),4)', 745.6999),
    # Functions that LibreOffice 7.4 lacks
    ('=XLOOKUP("PUMP",A1:A7,B1:B7)', 50),
    ('=XLOOKUP(25,B1:B7,B1:B7,"none")', "none"),
    ("=XLOOKUP(25,B1:B7,B1:B7,,1)", 30),
    ("=XLOOKUP(25,B1:B7,B1:B7,,-1)", 20),
    ('=XMATCH("p*",A1:A7,2)', 5),
    ("=XMATCH(1,{1,2,1},0,-1)", 3),
    ("=LET(x,B1,y,x*2,x+y)", 30),
    ("=SUM(FILTER(B1:B7,B1:B7>45))", 180),
    ('=FILTER(B1:B7,B1:B7>99,"none")', "none"),
    ('=TEXTJOIN("",TRUE,SORT({2;3;1},,-1))', "321"),
    ('=TEXTJOIN("",TRUE,UNIQUE({"a";"b";"A"}))', "ab"),
    ("=SUM(SEQUENCE(2,3,,2))", 36),
    ('=TEXTJOIN("",TRUE,VSTACK({1,2},HSTACK(3,4)))', "1234"),
    ("=SUM(CHOOSE({1,2},3,4))", 7),
]


@pytest.mark.parametrize(("formula", "expected"), RULES)
def test_rule(formula, expected):
    value = calculate(make_book(S=CELLS | {"Z2": formula})).value(at("Z2"))
    assert value == expected
    assert isinstance(value, bool) == isinstance(expected, bool)
