"""What a run hands back."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import pandas as pd

from studies.outputs.result import Result
from studies.questions.run.answer import Answer
from studies.questions.run.film import Film, film
from studies.questions.run.samples import input_columns, samples

if TYPE_CHECKING:
    from studies.questions.run.glance import Glance


@dataclass(frozen=True, eq=False, repr=False)
class RunResult(Result):
    """A `Result` with a run's main tables by name.

    `glance` and `film` are for coverlife's own code, and may change in any release.
    """

    _answer: Answer = field(kw_only=True)

    @property
    def comparison(self) -> pd.DataFrame:
        """One row for each strategy."""
        return self.tables["comparison"]

    @property
    def curves(self) -> pd.DataFrame:
        """Chloride at the steel and both probabilities, by strategy and time."""
        return self.tables["curves"]

    @cached_property
    def samples(self) -> pd.DataFrame:
        """A row for each strategy and sample: the inputs that it drew, and what became of it.

        It is made when first asked for. `sample_units` has the inputs' units. A time is NaN where
        it is not within the service life.
        """
        return samples(self._answer.case, self._answer.strategies)

    @property
    def sample_units(self) -> dict[str, str]:
        """The unit of each input in `samples`; empty for a pure number or a share of one."""
        return {name: one.unit for name, one in input_columns(self._answer.case).items()}

    def glance(self) -> "Glance":
        from studies.questions.run.glance import glance

        return glance(self._answer)

    def film(self, strategy: str) -> Film:
        return film(self._answer.strategies[strategy], self._answer.case.display)
