"""The base of every table in a case file, and a reading that goes on past faults."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar, NoReturn, TypeVar

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)

from studies.inputs.case.inputs import Input

Path = tuple[str, ...]
T = TypeVar("T")
LENIENT = {"lenient": True}


class DependsOnFault(Exception):
    """A check has touched a key that is already reported as faulty."""


class _Faulty:
    def _refuse(self, *_: object) -> NoReturn:
        raise DependsOnFault

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(name) if name.startswith("__") else DependsOnFault

    __bool__ = __eq__ = __hash__ = __iter__ = __len__ = __getitem__ = __contains__ = _refuse
    __lt__ = __gt__ = __le__ = __ge__ = __mul__ = __rmul__ = _refuse


FAULTY: Any = _Faulty()


def key(meaning: str, default: Any = None, *, required: bool = False) -> Any:
    """Declare a key. The default is written as a user would write it; None leaves it off."""
    if required:
        return Field(description=meaning)
    return Field(default, description=meaning, validate_default=default is not None)


class Table(BaseModel):
    """In the `LENIENT` context a faulty key becomes `FAULTY`, so that the rest can be checked."""

    short_forms: ClassVar[tuple[str, ...]] = ()
    """What may be written in place of the table, as JSON's types."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, coerce_numbers_to_str=True, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _mark_missing(cls, data: Any, info: ValidationInfo) -> Any:
        if info.context != LENIENT or not isinstance(data, Mapping):
            return data
        fields = cls.model_fields
        required = {name: FAULTY for name, field in fields.items() if field.is_required()}
        return required | {name: value for name, value in data.items() if name in fields}

    @field_validator("*", mode="wrap")
    @classmethod
    def _mark_faulty(
        cls, value: Any, handler: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> Any:
        if value is FAULTY:
            return FAULTY
        try:
            return handler(value)
        except ValidationError:
            if info.context != LENIENT:
                raise
            return FAULTY

    def given(self, name: str) -> bool:
        return name in self.model_fields_set


def inputs_of(node: Any, path: Path = ()) -> Iterator[tuple[Path, Input]]:
    """Every input under `node`, in the order of the tables. List items count from one."""
    if isinstance(node, Input):
        yield path, node
    elif isinstance(node, Table):
        for name in type(node).model_fields:
            yield from inputs_of(getattr(node, name), (*path, name))
    elif isinstance(node, dict):
        for name, item in node.items():
            yield from inputs_of(item, (*path, name))
    elif isinstance(node, tuple) and len(node) == 1:
        yield from inputs_of(node[0], path)
    elif isinstance(node, tuple | list):
        for number, item in enumerate(node, start=1):
            yield from inputs_of(item, (*path, str(number)))


def tables_of(node: Any, kind: type[T], path: Path = ()) -> Iterator[tuple[Path, T]]:
    """Every table of one kind under `node`."""
    if isinstance(node, kind):
        yield path, node
    elif isinstance(node, Table | dict | list):
        for name, item in (
            enumerate(node, start=1) if isinstance(node, list) else dict(node).items()
        ):
            yield from tables_of(item, kind, (*path, str(name)))
