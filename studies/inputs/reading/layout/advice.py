"""How a choice between columns, or a doubt about one, is put to the user."""

from collections.abc import Sequence

from studies.inputs.errors import InputError
from studies.inputs.reading.headings import (
    OTHER_THINGS,
    Role,
    is_label,
    says,
    statistic,
)
from studies.inputs.reading.layout.table import Column


def quoted(columns: Sequence[Column], joint: str = ", ", most: int = 6) -> str:
    titles = list(dict.fromkeys(column.title for column in columns))
    more = f" and {len(titles) - most} more" * (len(titles) > most)
    return joint.join(f'"{title}"' for title in titles[:most]) + more


def option_for(role: Role, columns: Sequence[Column]) -> str:
    return columns[0].table.page.source.column_option(role.name, [one.name for one in columns])


def choice(role: Role, columns: Sequence[Column], together: str = "") -> InputError:
    """`together` says what naming them all does, if that is of any use."""
    options = ", or ".join(option_for(role, [column]) for column in columns[:3])
    every = f"; or, {together}, {option_for(role, columns)}" * (bool(together) and len(columns) < 7)
    return columns[0].table.page.source.error(
        f"the {role.name} may be {quoted(columns, ' or ')}. Give {options}{' …' * (len(columns) > 3)}{every}."
    )


def only(role: Role, columns: Sequence[Column]) -> Column | None:
    if len(columns) > 1:
        raise choice(role, columns)
    return columns[0] if columns else None


def is_known(column: Column) -> bool:
    """Whether its heading says what it is, so that it can be passed over with no warning."""
    heading = column.heading
    return is_label(heading) or says(OTHER_THINGS, heading) or bool(statistic(heading))


def doubt_weak(role: Role, columns: Sequence[Column], reason: str = "") -> None:
    """Of columns that were taken for a role on little evidence."""
    unknown = [word for column in columns for word in column.unknown(role)]
    reason = reason or (f'"{unknown[0]}" may change its meaning' if unknown else "nothing says so")
    columns[0].table.page.source.doubt(
        f"{quoted(columns)} was taken as the {role.name}, though {reason}. "
        f"If that is right, give {option_for(role, columns)}."
    )
