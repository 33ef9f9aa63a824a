"""One Newton iteration of a BDF2 step, in every lane at once.

The step is  Δamount − memory · (last Δamount) = inflow − Σ (zone's dose) · K · chloride.
Near the guess, a node's amount is offset + slope × chloride. The new amount is taken from that
line, so chloride is conserved however far Newton has got; what is left of the defect is carried
into the next step and made good there.
"""

from fem.kernel import elimination
from fem.kernel.compiling import helper
from fem.kernel.lanes import WIDTH, Lanes, choose, larger, smaller
from fem.kernel.storage import in_part
from fem.kernel.views import flat, in_lane
from fem.kernel.workspace import Work, for_rows, read, write
from fem.reference import Pattern


@helper
def solve(pattern: Pattern, work: Work, freundlich: bool) -> None:
    """Take the last solution into the lanes that accepted it, and find the next."""
    step = work.step
    plan = (
        for_rows(work, step.accept),
        for_rows(work, step.iterate),
        for_rows(work, step.memory),
        for_rows(work, step.extrapolate),
        for_rows(work, work.lane.highest),
    )
    if pattern.is_chain:
        _solve_chain(pattern, work, freundlich, plan)
    else:
        _linearise(pattern, work, freundlich, plan)
        elimination.solve(pattern, work)


@helper
def _move_on(work: Work, i: int, freundlich: bool, plan: tuple[Lanes, ...]) -> tuple[Lanes, Lanes]:
    """In one row of nodes. Returns its row sum and right-hand side, as far as its first part gives them."""
    nodes, parts = work.nodes, work.parts
    accept, again, (memory, extrapolate, highest) = plan[0] > 0.0, plan[1] > 0.0, plan[2:]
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
    nodes.slope[i] = slope
    return slope, held + memory * gain - offset


@helper
def _add_part(work: Work, p: int, i: int, freundlich: bool) -> tuple[Lanes, Lanes]:
    """A further part of node i. Returns what it adds to the row sum and the right-hand side."""
    nodes = work.nodes
    guess = read(work, nodes.guess, i)
    amount, slope = _further_part(work, p, freundlich, guess)
    offset = amount - slope * guess
    write(work, nodes.offset, i, read(work, nodes.offset, i) + offset)
    write(work, nodes.slope, i, read(work, nodes.slope, i) + slope)
    return slope, -offset


@helper
def _through_face(work: Work, number: int) -> tuple[Lanes, Lanes]:
    """What a face adds to its node's row sum and right-hand side."""
    transfer = work.step.transfer * work.faces[number].area * work.faces[number].open
    return transfer, transfer * work.step.surface


@helper
def _linearise(pattern: Pattern, work: Work, freundlich: bool, plan: tuple[Lanes, ...]) -> None:
    nodes = work.nodes
    for i in range(work.node_rows):
        nodes.row_sum[i], nodes.solution[i] = _move_on(work, i, freundlich, plan)
    for p in range(len(pattern.column) - 1, len(pattern.part_node)):
        i = flat(pattern.part_node)[p]
        _add(work, i, _add_part(work, p, i, freundlich))
    for number in range(len(pattern.face_node)):
        _add(work, flat(pattern.face_node)[number], _through_face(work, number))


@helper
def _add(work: Work, i: int, more: tuple[Lanes, Lanes]) -> None:
    write(work, work.nodes.row_sum, i, read(work, work.nodes.row_sum, i) + more[0])
    write(work, work.nodes.solution, i, read(work, work.nodes.solution, i) + more[1])


@helper
def _solve_chain(pattern: Pattern, work: Work, freundlich: bool, plan: tuple[Lanes, ...]) -> None:
    """As `_linearise` and `elimination` in one pass, so that neither waits for its divisions."""
    shares, x, last = work.nodes.row_sum, work.nodes.solution, len(pattern.link_zone)
    p, face, passed_sum, passed_value = last + 1, 0, 0.0 * plan[0], 0.0 * plan[0]
    for i in range(last + 1):
        row_sum, value = _move_on(work, i, freundlich, plan)
        while p < len(pattern.part_node) and flat(pattern.part_node)[p] == i:
            more = _add_part(work, p, i, freundlich)
            row_sum, value, p = row_sum + more[0], value + more[1], p + 1
        if face < len(pattern.face_node) and flat(pattern.face_node)[face] == i:
            more = _through_face(work, face)
            row_sum, value, face = row_sum + more[0], value + more[1], face + 1
        row_sum, value = row_sum + passed_sum, value + passed_value
        weight = (
            work.conductance[i] * work.zone_dose[flat(pattern.link_zone)[i]] if i < last else 0.0
        )
        inverse = 1.0 / (row_sum + weight)
        shares[i] = share = weight * inverse
        x[i], passed_sum, passed_value = value * inverse, share * row_sum, share * value
    value = x[last]
    for i in range(last - 1, -1, -1):
        x[i] = value = x[i] + shares[i] * value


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
