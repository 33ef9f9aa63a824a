"""From a slider's move to new curves in Chromium, beside the full run of the same case."""

import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

import coverlife
from benchmarks.measuring import RUNS, report, seconds
from tests.coverlife.page.browser import Server, User, chromium
from tests.helpers import deck

COVER = "member.cover.mean"
SEAL = {
    "do": "coat",
    "at": "0 yr",
    "every": "5 yr",
    "efficiency": 0.8,
    "life": "5 yr",
    "per_area": "1.5 $/ft2",
}
TIMER = """() => {
  window.taken = new Promise((resolve) => addEventListener("keydown", (pressed) => {
    const chart = getElement(document.querySelector(".chart.curves")).chart;
    const curves = () => JSON.stringify(chart.getOption().series[0].data);
    const before = curves();
    chart.on("rendered", function drawn() {
      if (curves() === before) return;
      chart.off("rendered", drawn);
      requestAnimationFrame(() => resolve((performance.now() - pressed.timeStamp) / 1000));
    });
  }, {once: true, capture: true}));
}"""
"""From the key to the first frame after other curves were drawn."""


def main() -> None:
    warnings.simplefilter("ignore", coverlife.ResultWarning)
    cases = {name: coverlife.load_case(name) for name in ("marine-slab", "bridge-deck")}
    for name, case in (cases | {"a US deck": deck(strategies__seal__works=[SEAL])}).items():
        with tempfile.TemporaryDirectory() as temporary, chromium() as browser:
            (folder := Path(temporary, "job")).mkdir()
            (file := folder / "case.toml").write_text(case.to_toml(), encoding="utf-8")
            server = Server(folder, file.name)
            try:
                moves, runs = _timed(User(browser, server.address), case)
            finally:
                server.kill()
        detail = f"{1000 * np.median(moves):.0f} ms against {np.median(runs):.2f} s"
        report(f"Slider to new curves over the full run, {name}", moves / runs, "≤ 0.2", detail)


def _timed(user: User, case: coverlife.Case) -> np.ndarray:
    """The run is `coverlife.run` alone, once it is warm: with no start, report or browser."""
    user.step("Result")
    found = []
    for _ in range(1 + RUNS):
        user.wait_for("full")
        user.page.get_by_text("With every input at its mean").wait_for()
        run = seconds(lambda: coverlife.run(case), runs=1, wall=True).item()
        user.page.evaluate(TIMER)
        user.press(COVER, "ArrowRight")
        time.sleep(0.4)  # so that asking takes nothing from the two cores
        found.append((user.page.evaluate("taken"), run))
    return np.array(found[1:]).T
