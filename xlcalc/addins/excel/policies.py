"""Settings of Office and of Microsoft Defender that stop an add-in."""

from collections.abc import Iterator

from xlcalc.addins import Diagnosis, Status
from xlcalc.addins.excel.windows import MACHINE, USER, read_key
from xlcalc.vba.source import ADDIN_FILE

# Every Office since 2016 is 16.0. A policy overrules the user's own setting.
_OFFICE_KEYS = (r"Software\Policies\Microsoft\Office\16.0", r"Software\Microsoft\Office\16.0")
_TRUST_CENTER = "File > Options > Trust Center > Trust Center Settings"
_SIGN = f"Have your IT sign {ADDIN_FILE} as a trusted publisher."
_OFFICE_SETTINGS: tuple[tuple[str, str, Status, str, str], ...] = (
    ("Common", "vbaoff", "problem", "VBA is turned off.", "Ask your IT to allow VBA in Excel."),
    (
        r"Excel\Security",
        "disablealladdins",
        "problem",
        "All add-ins are disabled.",
        f'Clear "Disable all Application Add-ins" in {_TRUST_CENTER} > Add-ins, or ask your IT.',
    ),
    (r"Excel\Security", "requireaddinsig", "warning", "Add-ins must be signed.", _SIGN),
    (r"Common\Security", "requirealwaysonmacrosig", "warning", "Macros that always load must be signed.", _SIGN),
    (
        r"Excel\Security\Trusted Locations",
        "alllocationsdisabled",
        "warning",
        "Trusted locations are disabled, so Excel may not run the add-in.",
        f'Clear "Disable all Trusted Locations" in {_TRUST_CENTER} > Trusted Locations. Or: {_SIGN}',
    ),
)

_DEFENDER_KEYS = (r"Software\Policies\Microsoft\Windows Defender", r"Software\Microsoft\Windows Defender")
_DEFENDER_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Block all Office applications from creating child processes",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Block Win32 API calls from Office macros",
}
_BLOCKING_MODES = ("1", "6")  # Block, and warn; 2 only audits


def diagnose() -> Iterator[Diagnosis]:
    yield from list(_office()) or [Diagnosis("Office's settings", "ok", "None stops the add-in.")]
    yield from list(_defender()) or [Diagnosis("Defender", "ok", "No rule that stops the add-in was found.")]


def _office() -> Iterator[Diagnosis]:
    for section, name, status, detail, remedy in _OFFICE_SETTINGS:
        found = (read_key(hive, rf"{key}\{section}").get(name) for key in _OFFICE_KEYS for hive in (MACHINE, USER))
        if next((value for value in found if value is not None), 0) == 1:
            yield Diagnosis("Office's settings", status, detail, remedy)
    disabled = read_key(USER, rf"{_OFFICE_KEYS[1]}\Excel\Resiliency\DisabledItems").values()
    if any(isinstance(item, bytes) and ADDIN_FILE.encode("utf-16-le") in item.lower() for item in disabled):
        remedy = "Enable it in File > Options > Add-ins > Manage: Disabled Items."
        yield Diagnosis("Office's settings", "problem", "Excel disabled the add-in after a crash.", remedy)


def _defender() -> Iterator[Diagnosis]:
    """Only warnings, since IT may have made an exclusion that a user can't read. The trial in Excel settles it."""
    modes: dict[str, object] = {}
    for key in reversed(_DEFENDER_KEYS):
        modes |= read_key(MACHINE, rf"{key}\Windows Defender Exploit Guard\ASR\Rules")
    # Intune keeps all its rules in one value.
    listed = str(read_key(MACHINE, rf"{_DEFENDER_KEYS[0]}\Policy Manager").get("asrrules", "")).lower()
    modes |= {rule: mode for rule, _, mode in (each.partition("=") for each in listed.split("|"))}
    for rule, name in _DEFENDER_RULES.items():
        if str(modes.get(rule)) in _BLOCKING_MODES:
            remedy = f"Ask your IT to exclude {ADDIN_FILE} and xlcalc's folder from rule {rule}."
            yield Diagnosis("Defender", "warning", f'The rule "{name}" is on.', remedy)
