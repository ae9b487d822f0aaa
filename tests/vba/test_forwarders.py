import io
import re
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oletools.olevba import VBA_Parser
from openxml_audit import OpenXmlValidator
from pyopenvba import ExcelFile
from pyopenvba.cfb import CFB
from pyopenvba.vba import VBAModuleKind, compress

from tests.support.libreoffice import convert
from xlcalc import __version__
from xlcalc.functions import FUNCTIONS
from xlcalc.vba import is_ours, with_forwarders
from xlcalc.vba.project import read_project

# As release 1.0.0 wrote it. Workbooks that hold this text must be recognised for ever.
FIRST_RELEASE = """\
' Each function hands its arguments to the xlcalc add-in, and does nothing else.
Option Explicit

Public Function VELOCITY(flow_gpm, diameter_in)
Attribute VELOCITY.VB_Description = "Mean velocity, ft/s"
    VELOCITY = ToAddIn("VELOCITY", Array(flow_gpm, diameter_in))
End Function

Private Function ToAddIn(ByVal functionName As String, ByVal given As Variant) As Variant
    On Error GoTo absent
    ToAddIn = Application.Run(Application.Workbooks("xlcalc.xlam").Name & "!XlcalcCall", functionName, given)
    Exit Function
absent:
    If functionName = "XLCALC_WHY" Then
        ToAddIn = "The xlcalc add-in is not loaded. Install it, or ask for the portable (.xlsx) edition of this workbook."
    Else
        ToAddIn = CVErr(xlErrName)
    End If
End Function
"""  # noqa: E501
MACRO = "Sub Auto_Open()\r\n    Beep\r\nEnd Sub\r\n"


@pytest.fixture(scope="module")
def plain():
    workbook, saved = openpyxl.Workbook(), io.BytesIO()
    workbook.active["A1"] = "=VELOCITY(100,4)"
    workbook.create_sheet("Año 2").sheet_properties.tabColor = "FF0000"
    workbook.create_sheet("Third")
    workbook.save(saved)
    return saved.getvalue()


@pytest.fixture(scope="module")
def live(plain):
    return with_forwarders(plain)


@pytest.fixture
def path(live, tmp_path):
    (tmp_path / "live.xlsm").write_bytes(live)
    return tmp_path / "live.xlsm"


def project_of(workbook):
    with zipfile.ZipFile(io.BytesIO(workbook) if isinstance(workbook, bytes) else workbook) as package:
        return package.read("xl/vbaProject.bin")


def edited(path, change):
    with ExcelFile(path) as workbook:
        change(workbook)
        workbook.save()
    return project_of(path)


def with_module(path, source):
    return edited(path, lambda workbook: workbook.set_module("xlwings_udfs", source.replace("\n", "\r\n")))


def test_each_sheet_has_the_module_that_its_code_name_names(path):
    workbook = openpyxl.load_workbook(path)
    code_names = [workbook.code_name, *(sheet.sheet_properties.codeName for sheet in workbook)]
    assert code_names == ["ThisWorkbook", "Sheet1", "Sheet2", "Sheet3"]
    declarations = CFB.from_bytes(project_of(path)).get_stream("PROJECT").decode()
    assert re.findall(r"Document=(\w+)/", declarations) == code_names
    assert re.findall(r"(?:Module|Class)=(\w+)", declarations) == ["xlwings_udfs"]
    assert workbook.active["A1"].value == "=VELOCITY(100,4)"


def test_the_package_is_a_valid_macro_workbook(path):
    assert b"sheet.macroEnabled.main+xml" in zipfile.ZipFile(path).read("[Content_Types].xml")
    # The order of openpyxl's font elements is harmless.
    assert [error for error in OpenXmlValidator().validate(path).errors if error.part_uri != "/xl/styles.xml"] == []


def test_oletools_reads_what_we_read(path):
    theirs = {name.rpartition(".")[0]: code for _, _, name, code in VBA_Parser(str(path)).extract_macros()}
    assert read_project(project_of(path)).modules == theirs
    assert re.findall(r"Public Function (\w+)", theirs["xlwings_udfs"]) == [*FUNCTIONS, "XLCALC_WHY"]


def test_it_is_the_same_every_time_and_names_no_version_or_folder(plain, live):
    assert with_forwarders(plain) == live
    code = "".join(read_project(project_of(live)).modules.values())
    assert not re.search(rf"{re.escape(__version__)}|0\.37|:\\|\.dll", code)


def test_a_new_workbook_is_ours(live):
    assert is_ours(project_of(live))


@pytest.mark.libreoffice
def test_it_is_ours_after_libreoffice_saves_it(path, tmp_path):
    (saved,) = convert([path], tmp_path / "saved", "xlsm:Calc MS Excel 2007 VBA XML")
    assert "ToAddIn" in read_project(project_of(saved)).modules["xlwings_udfs"]
    assert is_ours(project_of(saved))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        ("VELOCITY", "A_LATER_FUNCTION"),
        ("diameter_in)\nAttribute", "Optional diameter_in)\nAttribute"),
        ("functionName", "FunctionName"),
        ("    ", "\t"),
        ('ft/s"\n', 'ft/s"\nAttribute VELOCITY.VB_ProcData.VB_Invoke_Func = " \\n14"\n'),
        (", Array(", ", _\n        Array("),
        ("Option Explicit", "' Checked.\n\n"),
    ],
)
def test_another_releases_or_the_editors_spelling_is_ours(path, old, new):
    assert is_ours(with_module(path, FIRST_RELEASE.replace(old, new)))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("VELOCITY = ToAddIn", "VELOCITY = 1.1 * ToAddIn"),
        ("diameter_in))", "diameter_in)) + 1"),
        ("diameter_in))", "diameter_in)): Beep"),
        ("Array(flow_gpm, diameter_in)", "Array(diameter_in, flow_gpm)"),
        ("Array(flow_gpm, diameter_in)", "Array(flow_gpm, 4)"),
        ("diameter_in)\nAttribute", "Optional diameter_in = 4)\nAttribute"),
        ("diameter_in)\nAttribute", "diameter_in) As Long\nAttribute"),
        ('ToAddIn("VELOCITY"', 'ToAddIn("PIPE_VOLUME"'),
        ("    VELOCITY =", "' Now a comment _\n    VELOCITY ="),
        ('ft/s"', 'ft/s": Beep'),
        ("xlcalc.xlam", "other.xlam"),
        ("CVErr(xlErrName)", "2.5"),
        ("Option Explicit", "Option Base 1"),
        ("Option Explicit", f"' Notes\r{MACRO}"),
        ("End If\nEnd Function\n", f"End If\nEnd Function\n{MACRO}"),
    ],
)
def test_an_edited_forwarder_is_not_ours(path, old, new):
    assert old in FIRST_RELEASE
    assert not is_ours(with_module(path, FIRST_RELEASE.replace(old, new)))


@pytest.mark.parametrize(
    ("change", "ours"),
    [
        (lambda book: book.set_module("Sheet2", "Option Explicit\r\n"), True),
        (lambda book: book.vba_project().add_module("Module1", "\r\n"), True),
        (lambda book: book.set_module("Sheet2", MACRO), False),
        (lambda book: book.set_module("ThisWorkbook", MACRO), False),
        (lambda book: book.vba_project().add_module("Module1", MACRO), False),
        (lambda book: book.vba_project().add_module("Class1", MACRO, kind=VBAModuleKind.other), False),
        (lambda book: book.add_form("UserForm1"), False),
    ],
)
def test_anything_else_must_be_empty(path, change, ours):
    assert is_ours(edited(path, change)) is ours


def test_a_module_that_expands_without_end_is_refused(live):
    storage = CFB.from_bytes(project_of(live))
    storage.write_stream_in_storage("VBA", "xlwings_udfs", b"\x01" + compress(b" " * 4096)[1:] * 100_000)
    assert not is_ours(storage.to_bytes())


@given(st.data())
def test_a_damaged_project_never_raises(live, data):
    project = bytearray(project_of(live))
    for _ in range(20):
        project[data.draw(st.integers(0, len(project) - 1))] = data.draw(st.integers(0, 255))
    assert is_ours(bytes(project)) in (True, False)
    assert not is_ours(bytes(project[: data.draw(st.integers(0, 1500))]))
