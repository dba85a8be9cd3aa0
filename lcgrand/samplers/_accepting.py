"""The loop of the samplers that judge trials with a user's density."""

from typing import Any

from numpy.typing import NDArray

from lcgrand._core.annotations import Item, One
from lcgrand._core.source import Source
from lcgrand.samplers._sampler import BATCH, Floats, Sampler

_PATIENCE = 2**18  # rejections in a row


class Accepting(Sampler[One, Item]):
    """A batch has no more trials than values are still wanted, so chunks do not change the stream."""

    _batch = BATCH

    def _try(self, source: Source, candidates: Floats) -> tuple[int, int]:
        """Make trials, and put the accepted values at the front. Returns the numbers of values and of trials."""
        raise NotImplementedError

    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        made = fruitless = 0
        while made < len(out):
            candidates = out[made : made + self._batch]
            count, trials = self._try(source, candidates)
            made, fruitless = made + count, 0 if count else fruitless + trials
            if fruitless >= _PATIENCE:
                raise RuntimeError(
                    f"{fruitless:,} trials in a row were rejected: pdf is zero where the proposals fall, or bound is "
                    "far too high, or the stream is degenerate"
                )
