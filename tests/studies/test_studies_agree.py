"""The test of crossings: on random cases, studies that answer one question give one answer."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtr, ndtri

from coverlife import (
    InputError,
    draft,
    load_case,
    plan,
    portfolio,
    reliability,
    run,
    sensitivity,
    sweep,
)
from studies.inputs.case.dates import put_off
from tests.studies.outputs import forms
from tests.studies.random_cases import FEATURES, LIFE, random_case

pytestmark = pytest.mark.filterwarnings("ignore::coverlife.ResultWarning")

QUICK, MANY = range(4), (*range(4, 30), 123, 126, 156, 188, 230, 355, 602)
"""The last seeds mix carbonation and cracks with sections, patching, replacement and a profile."""
CURVES = {
    "initiation": ("curves", "p_exceeded", "p_initiated"),
    "cracking": ("damage", "p_cracking", "p_cracking_reached"),
    "capacity": ("damage", "p_capacity", "p_capacity_reached"),
}


def curve(result, state, criterion):
    table, now, ever = CURVES[state]
    return result.tables[table].set_index("time_yr")[ever if criterion == "p_initiated" else now]


def agree(found, counted, samples, in_beta):
    """Within four standard errors of the count, and then `in_beta` more."""
    noise = 4 * np.sqrt((counted * (1 - counted) + 4 / samples) / samples)
    low, high = ndtri(np.clip([counted - noise, counted + noise], 0, 1))
    return ndtr(low - in_beta) <= found <= ndtr(high + in_beta)


def refuses(names, by_feature, study):
    """Whether a study refuses the case, which it must do by name, and for these features only."""
    named = [key for feature, key in by_feature.items() if feature in names]
    if named:
        with pytest.raises(InputError, match="|".join(named)):
            study()
    return bool(named)


class Crossing:
    def __init__(self, seed):
        self.names, document, changes = random_case(seed)
        self.random = np.random.default_rng([seed, 1])
        self.flat = not self.names & {"section", "patch"}
        self.samples = 4096 if self.flat else 256
        self.case = load_case(document, changes | {"sampling.samples": self.samples})
        self.ran = run(self.case)
        self.time = int(self.random.integers(3, LIFE + 1))
        states = list(CURVES)[: 1 + len(self.names & {"corrosion", "capacity"})]
        self.state = str(self.random.choice(states))
        self.criterion = str(self.random.choice(["p_exceeded", "p_initiated"]))


@pytest.fixture(
    scope="module", params=[*QUICK, *(pytest.param(seed, marks=pytest.mark.slow) for seed in MANY)]
)
def one(request):
    return Crossing(request.param)


TIMED = {
    "preventive",
    "coat",
    "overlay",
    "rebuild",
    "sealer",
    "paint",
    "protection",
    "extraction",
    "replacement",
}
OBSERVED = {"look": "observations", "core": "observations"}


def test_a_sweep_of_one_point_is_the_run(one):
    swept = sweep(one.case, {"service_life": f"{LIFE} yr"}).tables["sweep"]
    columns = one.ran.comparison.columns
    assert swept[columns].equals(one.ran.comparison)


def test_a_draft_is_the_run_within_its_noise(one):
    found, full = draft(one.case), one.ran.glance()
    exact = {curves.title: curves for curves in full.curves}
    for curves in (curves for curves in found.curves if curves.title in exact):
        for name, line in curves.lines.items():
            share = exact[curves.title].lines[name].shares[-1]
            if curves.limit_name == "Limit":
                assert agree(line.shares[-1], share, min(found.samples, one.samples), 0.1)


def test_the_pages_profile_has_the_runs_chloride_at_the_steel(one):
    for name, rows in one.ran.curves.groupby("strategy"):
        last = one.ran.film(name).frames[-1]
        assert last.time == LIFE
        if one.flat and len(last.chloride):
            unit = one.case.checked.display.under(name)
            at_steel = unit.of(rows["chloride_kg_m3"].iloc[-1])
            behind = last.chloride[last.depths >= last.cover - 1e-6].max()
            at_cover = np.interp(last.cover, last.depths, last.chloride)
            slack = 0.01 * last.chloride.max()  # the run takes the highest along the bar
            assert at_cover - slack <= at_steel <= max(behind, at_cover) + slack


def test_the_report_takes_every_feature_in_us_units(one, tmp_path):
    result = run(
        one.case.with_values({"report.units": "US"}),
        samples=None if one.names & set(OBSERVED) else 64 if "sounding" in one.names else 16,
    )
    result.save(tmp_path, report=False, formats="xlsx")
    cells = (cell for rows in forms.sheets(tmp_path).values() for row in rows for cell in row)
    texts = {"excel": "\n".join(cell for cell in cells if isinstance(cell, str))}
    assert not forms.found_in(texts, forms.METRIC)
    assert not forms.KEYS.findall(forms.terminal_text(result).partition("Further findings")[0])
    assert not forms.collisions(result.figures["member"])


def test_sensitivity_counts_what_the_run_counts(one):
    def study():
        return sensitivity(one.case, at=f"{one.time} yr", samples=512 if one.flat else 64)

    if not refuses(one.names, OBSERVED | {"correlation": "sampling.correlations"}, study):
        found = study().summary
        counted = curve(one.ran, "initiation", "p_initiated")[one.time]
        samples = min(one.samples, 2 * found["samples"])
        assert agree(found["strategies"]["s"]["p_initiated"], counted, samples, 0)


def test_reliability_gives_the_runs_probability_or_no_number(one):
    method = str(one.random.choice(["form", "sorm", "importance"]))
    options = {"limit_state": one.state, "criterion": one.criterion, "method": method}

    def study():
        return reliability(
            one.case, at=f"{one.time} yr", samples=2000 if one.flat else 400, **options
        )

    first_start = (one.state, one.criterion) == ("initiation", "p_initiated")
    refused = (
        OBSERVED | {"corrective": "corrective"} | ({} if first_start else {"patching": "patching"})
    )
    if refuses(one.names, refused, study):
        return
    result, counted = study(), curve(one.ran, one.state, one.criterion)[one.time]
    found = result.summary["strategies"]["s"]
    if found["probability"] is None:
        assert any("there is no result" in text for text in result.warnings)
        assert min(counted, 1 - counted) * one.samples < 5
    else:
        in_beta = 0.08 if found["method"] == "importance" else 0.2
        assert agree(found["probability"], counted, one.samples, in_beta)
    if one.criterion == "p_initiated":
        assert result.tables["reliability"].form_probability.is_monotonic_increasing
        assert curve(one.ran, one.state, one.criterion).is_monotonic_increasing


def test_a_plan_and_its_check_are_runs_of_what_it_writes(one):
    limit, samples = 0.16, 200 if one.flat else 64
    options = {"limit_state": one.state, "criterion": one.criterion, "samples": samples}

    def study():
        bounds = {"min_beyond_cover": "38 mm", "max_beyond_cover": "39 mm", "min_interval": "4 yr"}
        return plan(one.case, limit, materials=["mortar"], **bounds, **options)

    if refuses(one.names, {"closed form": "solver.method"}, study):
        return
    summary = study().summary
    best, check = summary["best"] or summary["lowest_risk"], summary["check"]
    pasted = one.case.with_values({"strategies": {"plan": best["strategy"]}})
    draws = [(best, {"samples": samples})]
    draws += [(check, {"samples": check["samples"], "seed": check["seed"]})] if check else []
    for said, settings in draws:
        assert (
            said["risk"] == curve(run(pasted, **settings), one.state, one.criterion).iloc[1:].max()
        )
    binding = draws[:1] if "patching" in one.names else draws  # there the fresh draws only warn
    assert (summary["status"] != "not_met") == all(said["risk"] <= limit for said, _ in binding)


def test_the_best_times_are_a_run_of_what_is_written(one):
    def study():
        return plan(one.case, 0.5, strategy="s", samples=samples, min_interval="5 yr")

    samples = 200 if one.flat else 64
    if not one.names & TIMED:
        with pytest.raises(InputError, match=r"solver.method|no works at set times"):
            study()
        return
    summary = study().summary
    best = summary["best"] or summary["lowest_risk"]
    pasted = one.case.with_values({"strategies": {"s": best["strategy"]}})
    found = run(pasted, samples=samples).summary["strategies"]["s"]["sampled"]
    assert (best["cost_per_m2"], best["risk"]) == (
        found["cost_per_m2_mean"],
        found["peak_p_exceeded"],
    )


def test_each_option_of_a_portfolio_is_a_run_with_its_works_put_off(one):
    """An asset's only option is that run; dated works share their early years, to the solver's error."""
    keys = {"costs": {"discount_rate": 0.03, "per_area": 150}, "decision": {"max_probability": 0.5}}
    case = one.case.with_values(keys | {"sampling.samples": 512 if one.flat else 64})
    assets = pd.DataFrame({"name": ["a"], "Area (m2)": [10]})
    options = portfolio(case, assets, years=3).tables["options"]
    assert len(options) == (3 if one.names & TIMED else 1)
    last = options.iloc[-1]
    later = case.with_values({"strategies.s": put_off(case.checked, "s", last.delay_yr)})
    found = run(later).summary["strategies"]["s"]["sampled"]
    slack = 1e-9 if len(options) == 1 else 0.01 if one.flat else 2 / 64
    assert last.cost_total == pytest.approx(10 * found["cost_per_m2_mean"], rel=slack)
    assert last.peak_risk == pytest.approx(found["peak_p_exceeded"], abs=slack)
    assert last.damaged_share == pytest.approx(found["damaged_share"], abs=slack)


def test_the_cash_flow_and_the_samples_give_the_summary(one):
    found, rows = one.ran.summary["strategies"]["s"]["sampled"], one.ran.samples
    assert rows.corroding_years.mean() == pytest.approx(found["corroding_years_mean"])
    assert sum(found["p_initiated_by"].values()) == pytest.approx(found["p_initiated"])
    spots = [found[kind] for kind in ("cracked", "sound") if kind in found]
    if "cracks" in one.names:
        together = sum(spot["samples"] * spot["p_initiated"] for spot in spots) / one.samples
        assert together == pytest.approx(found["p_initiated"])
    curves = one.ran.curves
    assert (curves.p_corroding <= curves.p_initiated).all()
    assert not (curves.p_damaged > curves.p_initiated).any()
    if "costs" in one.names:
        flow = one.ran.tables["cash_flow"]
        assert (flow.cost_per_m2 / 1.03**flow.year).sum() == pytest.approx(
            found["cost_per_m2_mean"]
        )


def test_the_cases_hold_every_feature():
    assert set().union(*(random_case(seed)[0] for seed in (*QUICK, *MANY))) == set(FEATURES)
