"""The commands that study a case."""

from typing import Annotated, Any, cast

from typer import Option

import coverlife
from coverlife.cli import options as o
from coverlife.cli.delivery import deliver, target


def run(
    case: o.CaseFile,
    profiles_at: Annotated[
        list[str] | None,
        o.text(
            "--profiles-at", "TIME", 'Add the profile at this time, as "37 yr"; may be repeated.'
        ),
    ] = None,
    save_samples: Annotated[
        bool,
        Option("--save-samples", help="Write each sample's inputs and results to samples.csv."),
    ] = False,
    out: o.Out = None,
    as_json: o.Json = False,
    settings: o.Set = None,
    samples: o.Samples = None,
    seed: o.Seed = None,
    mean: o.Mean = False,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    no_report: o.NoReport = False,
    formats: o.Formats = None,
) -> None:
    """What does each strategy give?"""
    loaded = coverlife.load_case(case, o.changes(settings, samples, seed))
    deliver(
        lambda: coverlife.run(
            loaded,
            mean=mean,
            profiles_at=profiles_at,
            save_samples=save_samples,
            jobs=jobs,
            scheduler=scheduler,
            progress=True,
        ),
        target("run", case, out, as_json, no_report, formats, jobs),
    )


def sweep(
    case: o.CaseFile,
    vary: Annotated[list[str], o.text("--vary", "KEY=VALUES", o.VARY_HELP)],
    max_probability: Annotated[
        str | None, o.text("--max-probability", "P", "Mark this risk in the figures.")
    ] = None,
    out: o.Out = None,
    as_json: o.Json = False,
    settings: o.Set = None,
    samples: o.Samples = None,
    seed: o.Seed = None,
    mean: o.Mean = False,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    no_report: o.NoReport = False,
    formats: o.Formats = None,
) -> None:
    """How does that change with these inputs?"""
    from studies.solving.checkpoints import discard

    loaded = coverlife.load_case(case, o.changes(settings, samples, seed))
    grid = o.grid(vary)
    to = target("sweep", case, out, as_json, no_report, formats, jobs)
    deliver(
        lambda: coverlife.sweep(
            loaded,
            grid,
            max_probability=max_probability,
            checkpoints=to.unfinished,
            mean=mean,
            jobs=jobs,
            scheduler=scheduler,
            progress=True,
        ),
        to,
    )
    discard(to.unfinished)


def plan(
    case: o.CaseFile,
    max_probability: Annotated[
        str | None,
        o.text(
            "--max-probability",
            "P",
            "A limit on the risk, such as 0.1; needed unless damage has a price or a limit.",
        ),
    ] = None,
    strategy: Annotated[
        str | None, o.text("--strategy", "NAME", "Find the best times for this strategy's works.")
    ] = None,
    limit_state: o.LimitState = "initiation",
    criterion: o.Criterion = "p_exceeded",
    min_interval: Annotated[
        str, o.text("--min-interval", "TIME", "Least time between repairs.")
    ] = "2 yr",
    max_interval: Annotated[
        str | None, o.text("--max-interval", "TIME", "Longest time without a repair.")
    ] = None,
    min_beyond_cover: Annotated[
        str | None,
        o.text(
            "--min-beyond-cover",
            "LENGTH",
            "Shallowest repair; if not given, 20 mm behind the bar, or 0 mm.",
        ),
    ] = None,
    max_beyond_cover: Annotated[
        str | None,
        o.text(
            "--max-beyond-cover", "LENGTH", "Deepest repair; if not given, 40 mm deeper than that."
        ),
    ] = None,
    material: Annotated[
        list[str] | None,
        o.text(
            "--material", "NAME", 'Try this one only; "concrete" is the original. May be repeated.'
        ),
    ] = None,
    out: o.Out = None,
    as_json: o.Json = False,
    settings: o.Set = None,
    samples: o.Samples = None,
    seed: o.Seed = None,
    mean: o.Mean = False,
    jobs: o.Jobs = None,
    no_report: o.NoReport = False,
    formats: o.Formats = None,
) -> None:
    """Which schedule keeps within the limits for the least whole cost?"""
    loaded = coverlife.load_case(case, o.changes(settings, samples, seed))
    deliver(
        lambda: coverlife.plan(
            loaded,
            max_probability,
            strategy=strategy,
            limit_state=cast(Any, limit_state),
            criterion=cast(Any, criterion),
            min_interval=min_interval,
            max_interval=max_interval,
            min_beyond_cover=min_beyond_cover,
            max_beyond_cover=max_beyond_cover,
            materials=material,
            mean=mean,
            jobs=jobs,
            progress=True,
        ),
        target("plan", case, out, as_json, no_report, formats, jobs),
    )


def sensitivity(
    case: o.CaseFile,
    at: Annotated[
        str | None, o.text("--at", "TIME", "The end of the service life if not given.")
    ] = None,
    strategy: o.Strategies = None,
    out: o.Out = None,
    as_json: o.Json = False,
    settings: o.Set = None,
    samples: o.Samples = None,
    seed: o.Seed = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    no_report: o.NoReport = False,
    formats: o.Formats = None,
) -> None:
    """Which inputs drive the result?"""
    loaded = coverlife.load_case(case, o.changes(settings, samples, seed))
    deliver(
        lambda: coverlife.sensitivity(
            loaded, at=at, strategies=strategy, jobs=jobs, scheduler=scheduler, progress=True
        ),
        target("sensitivity", case, out, as_json, no_report, formats, jobs),
    )


def reliability(
    case: o.CaseFile,
    method: Annotated[str, o.text("--method", "NAME", "form, sorm or importance.")] = "form",
    at: Annotated[
        str | None, o.text("--at", "TIME", "The end of the service life if not given.")
    ] = None,
    beta: Annotated[
        str | None,
        o.text("--beta", "B", "Find when the index falls to this, and the cover that holds it."),
    ] = None,
    limit_state: o.LimitState = "initiation",
    criterion: o.Criterion = "p_initiated",
    strategy: o.Strategies = None,
    vary: Annotated[list[str] | None, o.text("--vary", "KEY=VALUES", o.VARY_HELP)] = None,
    out: o.Out = None,
    as_json: o.Json = False,
    settings: o.Set = None,
    samples: o.Samples = None,
    seed: o.Seed = None,
    jobs: o.Jobs = None,
    no_report: o.NoReport = False,
    formats: o.Formats = None,
) -> None:
    """How reliable is it at this time; when is this index reached?"""
    loaded = coverlife.load_case(case, o.changes(settings, None, seed))
    deliver(
        lambda: coverlife.reliability(
            loaded,
            method=cast(Any, method),
            at=at,
            beta=beta,
            limit_state=cast(Any, limit_state),
            criterion=cast(Any, criterion),
            strategies=strategy,
            vary=o.grid(vary),
            samples=samples,
            jobs=jobs,
            progress=True,
        ),
        target("reliability", case, out, as_json, no_report, formats, jobs),
    )


def surface(
    case: o.CaseFile,
    at: Annotated[
        list[str] | None, o.text("--at", "TIME", "Report at this time; may be repeated.")
    ] = None,
    out: o.Out = None,
    as_json: o.Json = False,
    settings: o.Set = None,
    samples: o.Samples = None,
    seed: o.Seed = None,
    jobs: o.Jobs = None,
    no_report: o.NoReport = False,
    formats: o.Formats = None,
) -> None:
    """How much of each member is damaged, and which option is cheapest?"""
    loaded = coverlife.load_case(case, o.changes(settings, samples, seed))
    deliver(
        lambda: coverlife.surface(loaded, at=at, jobs=jobs, progress=True),
        target("surface", case, out, as_json, no_report, formats, jobs),
    )
