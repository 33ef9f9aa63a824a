"""The linear solve of a step: the nodes' `solution` holds its right-hand side, and then its answer.

The matrix is held as its row sums and its off-diagonal entries with their sign reversed. These
are positive for diffusion, so elimination only adds: it stays accurate beside an element of
almost no size, or a surface that is held at its value by a huge transfer coefficient.
"""

from fem.kernel.compiling import helper, or_in_lanes
from fem.kernel.lanes import WIDTH, Lanes
from fem.kernel.views import flat, window
from fem.kernel.workspace import Rows, Work
from fem.reference import Pattern


@helper
def solve(pattern: Pattern, work: Work) -> None:
    """The nodes' `row_sum` is used up."""
    nodes, links, doses = work.nodes, work.conductance, work.zone_dose
    if work.width > 1:
        _sparse(
            pattern, work, work.matrix, work.shares, nodes.row_sum, nodes.solution, links, doses
        )
    else:
        plain = flat(work.matrix), flat(work.shares), flat(nodes.row_sum), flat(nodes.solution)
        _sparse(pattern, work, plain[0], plain[1], plain[2], plain[3], flat(links), flat(doses))


@helper
def _sparse(
    pattern: Pattern,
    work: Work,
    matrix: Rows,
    shares: Rows,
    row_sum: Rows,
    x: Rows,
    conductance: Rows,
    dose: Rows,
) -> None:
    """Each column is finished in turn, from the runs of earlier columns that have an entry in its row.
    A finished column leaves the inverse of its pivot in `row_sum`."""
    column, row, place = flat(pattern.column), flat(pattern.row), flat(work.place)
    zone, entry, runs = flat(pattern.link_zone), flat(pattern.link_entry), flat(pattern.runs)
    first_link, first_run = flat(pattern.first_link), flat(pattern.first_run)
    nodes, apart = len(pattern.column) - 1, WIDTH // work.width
    for i in range(nodes):
        start, end = column[i], column[i + 1]
        for p in range(start, end):
            place[row[p]], matrix[p] = p, 0.0
        matrix[end - 2], matrix[end - 1] = row_sum[i], x[i]
        for link in range(first_link[i], first_link[i + 1]):
            matrix[entry[link]] += conductance[link] * dose[zone[link] * apart]
        for run in range(first_run[i], first_run[i + 1]):
            low, high, tail = runs[3 * run], runs[3 * run + 1], runs[3 * run + 2]
            if high == low + 1:
                share = matrix[column[high] - tail - 1] * row_sum[low]
                for p in range(column[high] - tail, column[high]):
                    matrix[place[row[p]]] += share * matrix[p]
            else:
                for j in range(low, high):
                    shares[j - low] = matrix[column[j + 1] - tail - 1] * row_sum[j]
                _add_run(matrix, shares, pattern, work, low, high, tail)
        pivot = matrix[end - 2]
        for p in range(start, end - 2):
            pivot += matrix[p]
        row_sum[i] = 1.0 / pivot
    for i in range(nodes - 1, -1, -1):
        start, end = column[i], column[i + 1]
        value = matrix[end - 1]
        for p in range(end - 3, start - 1, -1):
            value += matrix[p] * x[row[p]]
        x[i] = value * row_sum[i]


def _add_run_in_lanes(
    matrix: Rows, shares: Rows, pattern: Pattern, work: Work, low: int, high: int, tail: int
) -> None:
    """Four entries at a time, whose sums stay in registers."""
    column, row, place = flat(pattern.column), flat(pattern.row), flat(work.place)
    for left in range(tail, 0, -4):
        share, p = shares[0], column[low + 1] - left
        a, b = share * matrix[p], share * matrix[p + 1]
        c, d = share * matrix[p + 2], share * matrix[p + 3]
        for j in range(low + 1, high):
            share, p = shares[j - low], column[j + 1] - left
            a, b = a + share * matrix[p], b + share * matrix[p + 1]
            c, d = c + share * matrix[p + 2], d + share * matrix[p + 3]
        matrix[place[row[p]]] += a
        if left > 1:
            matrix[place[row[p + 1]]] += b
        if left > 2:
            matrix[place[row[p + 2]]] += c
        if left > 3:
            matrix[place[row[p + 3]]] += d


@or_in_lanes(_add_run_in_lanes)
def _add_run(
    matrix: Rows, shares: Rows, pattern: Pattern, work: Work, low: int, high: int, tail: int
) -> None:
    """Add the last `tail` entries of these columns, by their shares, to the present one. A sample
    that is alone takes `WIDTH` of them at a time."""
    column, row, place = flat(pattern.column), flat(pattern.row), flat(work.place)
    for left in range(tail, 0, -WIDTH):
        p = column[low + 1] - left
        sums: Lanes = shares[0] * window(matrix, p)
        for j in range(low + 1, high):
            p = column[j + 1] - left
            sums += shares[j - low] * window(matrix, p)
        work.ahead[1] = sums  # the row of a lane that is not in use
        for q in range(min(left, WIDTH)):
            matrix[place[row[p + q]]] += flat(work.ahead)[WIDTH + q]
