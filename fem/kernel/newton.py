"""One Newton iteration of a BDF2 step, in every lane at once.

The step is  Δamount − memory · (last Δamount) = inflow − Σ (zone's dose) · K · chloride.
Near the guess, a node's amount is offset + slope × chloride. The new amount is taken from that
line, so chloride is conserved however far Newton has got; what is left of the defect is carried
into the next step and made good there.
"""

from fem.kernel.compiling import helper
from fem.kernel.lanes import WIDTH, Lanes, choose, larger, smaller
from fem.kernel.storage import in_part
from fem.kernel.views import flat, in_lane
from fem.kernel.workspace import Work, for_rows, read, write
from fem.reference import Pattern


@helper
def linearise(pattern: Pattern, work: Work, freundlich: bool) -> None:
    """Take the last solution into the lanes that accepted it, and set up the next."""
    nodes, parts, step = work.nodes, work.parts, work.step
    accept, again = for_rows(work, step.accept) > 0.0, for_rows(work, step.iterate) > 0.0
    memory, extrapolate = for_rows(work, step.memory), for_rows(work, step.extrapolate)
    highest = for_rows(work, work.lane.highest)
    for i in range(work.node_rows):
        solution, chloride, held = nodes.solution[i], nodes.chloride[i], nodes.amount[i]
        gain = nodes.offset[i] + nodes.slope[i] * solution - held
        nodes.amount[i] = held = choose(accept, held + gain, held)
        nodes.amount_change[i] = gain = choose(accept, gain, nodes.amount_change[i])
        change = choose(accept, solution - chloride, nodes.chloride_change[i])
        nodes.chloride[i] = chloride = choose(accept, solution, chloride)
        nodes.chloride_change[i] = change
        ahead = smaller(chloride + extrapolate * change, highest)
        nodes.guess[i] = guess = larger(choose(again, solution, ahead), 0.0)
        amount, slope = in_part(
            parts.volume[i], parts.alpha[i], parts.beta[i], parts.freundlich[i], freundlich, guess
        )
        nodes.offset[i] = offset = amount - slope * guess
        nodes.slope[i] = nodes.row_sum[i] = slope
        nodes.solution[i] = held + memory * gain - offset
    for p in range(len(pattern.column) - 1, len(pattern.part_node)):
        i = flat(pattern.part_node)[p]
        guess = read(work, nodes.guess, i)
        amount, slope = _further_part(work, p, freundlich, guess)
        offset, whole = amount - slope * guess, read(work, nodes.slope, i) + slope
        write(work, nodes.offset, i, read(work, nodes.offset, i) + offset)
        write(work, nodes.slope, i, whole)
        write(work, nodes.row_sum, i, whole)
        write(work, nodes.solution, i, read(work, nodes.solution, i) - offset)
    for number in range(len(pattern.face_node)):
        i, face = flat(pattern.face_node)[number], work.faces[number]
        transfer = step.transfer * face.area * face.open
        write(work, nodes.row_sum, i, read(work, nodes.row_sum, i) + transfer)
        write(work, nodes.solution, i, read(work, nodes.solution, i) + transfer * step.surface)


@helper
def _further_part(work: Work, p: int, freundlich: bool, free: Lanes) -> tuple[Lanes, Lanes]:
    parts = work.parts
    volume, kind = read(work, parts.volume, p), read(work, parts.freundlich, p)
    alpha, beta = read(work, parts.alpha, p), read(work, parts.beta, p)
    return in_part(volume, alpha, beta, kind, freundlich, free)


@helper
def measure(pattern: Pattern, work: Work, freundlich: bool) -> None:
    """The solution's defect and overshoot."""
    if freundlich:
        _measure_exactly(pattern, work, freundlich)
    else:
        _measure_by_curvature(work)
    if work.width == 1:
        own = in_lane(work.step, 0)
        for k in range(1, WIDTH):
            other = in_lane(work.step, k)
            own.defect = larger(other.defect, own.defect) + 0.0 * other.defect  # NaN must show
            own.overshoot = larger(other.overshoot, own.overshoot)


@helper
def _measure_by_curvature(work: Work) -> None:
    """Langmuir's isotherm leaves its tangent by at most alpha · beta · (solution − guess)²."""
    nodes = work.nodes
    highest, curvature = for_rows(work, work.lane.highest), for_rows(work, work.lane.curvature)
    defect = top = bottom = 0.0 * highest
    for i in range(work.node_rows):
        solution = nodes.solution[i]
        miss = solution - nodes.guess[i]
        gap = curvature * miss * miss
        defect, top = larger(defect, gap), larger(top, solution + gap)
        bottom = smaller(bottom, solution)
    work.step.defect = defect / highest
    work.step.overshoot = larger(top - highest, -bottom) / highest


@helper
def _measure_exactly(pattern: Pattern, work: Work, freundlich: bool) -> None:
    """Compare amounts, as shares of what each node holds at the highest chloride."""
    nodes, parts, exact = work.nodes, work.parts, work.nodes.row_sum
    for i in range(work.node_rows):
        volume, kind, free = parts.volume[i], parts.freundlich[i], nodes.solution[i]
        exact[i] = in_part(volume, parts.alpha[i], parts.beta[i], kind, freundlich, free)[0]
    for p in range(len(pattern.column) - 1, len(pattern.part_node)):
        i = flat(pattern.part_node)[p]
        amount = _further_part(work, p, freundlich, read(work, nodes.solution, i))[0]
        write(work, exact, i, read(work, exact, i) + amount)
    defect = overshoot = 0.0 * for_rows(work, work.lane.highest)
    for i in range(work.node_rows):
        filled = (nodes.offset[i] + nodes.slope[i] * nodes.solution[i]) / nodes.capacity[i]
        truly = exact[i] / nodes.capacity[i]
        defect = larger(defect, abs(filled - truly))
        overshoot = larger(overshoot, larger(filled - 1.0, -truly))
    work.step.defect, work.step.overshoot = defect, overshoot


@helper
def find_inflow(pattern: Pattern, work: Work) -> None:
    """What each face node kept or passed on must have come from outside."""
    nodes, x, face_node = work.nodes, work.nodes.solution, flat(pattern.face_node)
    for number in range(len(pattern.face_node)):
        i = face_node[number]
        known = read(work, nodes.amount, i) + work.step.memory * read(work, nodes.amount_change, i)
        amount = read(work, nodes.offset, i) + read(work, nodes.slope, i) * read(work, x, i)
        work.faces[number].inflow = amount - known
    links = flat(pattern.face_links)
    for n in range(0, pattern.face_links.size, 3):
        link, number = links[n], links[n + 1]
        weight = read(work, work.conductance, link) * work.zone_dose[flat(pattern.link_zone)[link]]
        drop = read(work, x, face_node[number]) - read(work, x, links[n + 2])
        work.faces[number].inflow += weight * drop
