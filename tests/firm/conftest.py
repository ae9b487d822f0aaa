import pytest
from PIL import Image

FIRM = """\
format = 1

[firm]
name = "Société R&D <b>"
address = "1 Main St, Anytown"
logo = "art/new logo.jpg"
colour = "#7a1f1f"

[catalog.pumps]
"=1+1" = [[0, 30], [120, 5]]
"Model 1.5" = [[0, 25], [45, 20], [115, 10]]

[sspma.defaults]
c_factor = 120

[sspma.criteria.run_time_min]
limit = 30
severity = "error"
citation = "City standard §4"
"""


@pytest.fixture
def firm(tmp_path):
    """The path of a firm's profile, with its logo in a folder beside it."""
    (tmp_path / "art").mkdir()
    Image.new("RGB", (400, 100), "red").save(tmp_path / "art" / "new logo.jpg")
    path = tmp_path / "firm.toml"
    path.write_text(FIRM, encoding="utf-8")
    return path
