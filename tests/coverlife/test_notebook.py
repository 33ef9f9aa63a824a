"""A real notebook with no set-up: no pyplot, no magics and no ipywidgets."""

import base64
import io

import nbformat
import pytest
from matplotlib.image import imread
from nbclient import NotebookClient

TITLE = "<script>alert(1)</script> $5 and $6"
CELLS = {
    "start": "import sys; sys.modules['ipywidgets'] = None; import coverlife",
    "run": f"""
changes = {{"title": {TITLE!r}, "member.cover.lower": None, "member.cover.cov": 0.5}}
case = coverlife.load_case("marine-slab", changes)
result = coverlife.run(case, samples=300, profiles_at=["37 yr"], progress=True)
""",
    "result": "result",
    "figure": "result.figures['probabilities']",
    "figures": "result.figures",
    "samples": "result.samples",
    "plan": "coverlife.plan('repair-depths', 0.5, materials=['concrete'], progress=True)",
    "fit": """
from pathlib import Path
Path("cores.csv").write_text("Depth (mm),Cl (%binder)\\n5,2.1\\n15,1.3\\n25,0.7\\n35,0.3\\n45,0.1")
coverlife.fit("cores.csv", "20 yr").figures["profiles-1"]
""",
    "no pyplot": "'matplotlib.pyplot' in sys.modules",
}


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    book = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS.values())))
    NotebookClient(book, timeout=300).execute(cwd=tmp_path_factory.mktemp("notebook"))
    return {name: cell.outputs for name, cell in zip(CELLS, book.cells, strict=True)}


def printed(outputs):
    return "".join(one.text for one in outputs if one.output_type == "stream")


def test_progress_is_shown(outputs):
    assert "\rSampling: 100 %" in printed(outputs["run"])
    assert "\rSearching: 0 tried" in printed(outputs["plan"])
    assert "ipywidgets" not in printed(outputs["run"])


def test_a_result_shows_its_answer_and_its_warnings_as_text(outputs):
    page = outputs["result"][-1].data["text/html"]
    assert "&lt;script&gt;alert(1)&lt;/script&gt; $5 and $6" in page
    assert "<script>" not in page
    assert all(text in page for text in ("<table>", "planned-deep", "physically impossible"))
    assert "[strategies.plan]" in outputs["plan"][-1].data["text/html"]


@pytest.mark.parametrize("cell", ["figure", "fit"])
def test_a_figure_shows_itself(outputs, cell):
    image = imread(io.BytesIO(base64.b64decode(outputs[cell][-1].data["image/png"])))
    assert image.shape[1] > 600
    assert image.std() > 0.02
    assert outputs["no pyplot"][-1].data["text/plain"] == "False"


def test_all_figures_and_the_samples_show_themselves(outputs):
    assert outputs["figures"][-1].data["text/html"].count("data:image/png") == 8
    assert "1200 rows" in outputs["samples"][-1].data["text/html"]
