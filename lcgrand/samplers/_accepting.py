"""The loop of the samplers that judge trials with a user's density."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand._core.cpu import backend
from lcgrand._core.source import Source
from lcgrand.samplers._sampler import BATCH, Floats, Sampler

_PATIENCE = 2**18  # rejections in a row


class Accepting(Sampler):
    """A batch has no more trials than values are still wanted, so none is wasted and chunks do not change the stream."""

    def _try(self, source: Source, candidates: Floats) -> NDArray[np.bool_] | None:
        """Fill `candidates`, and say which are accepted: None for all."""
        raise NotImplementedError

    def _fill_raw(self, source: Source, out: NDArray[Any]) -> None:
        made = fruitless = 0
        while made < len(out):
            candidates = out[made : made + BATCH]
            accepted = self._try(source, candidates)
            count = len(candidates) if accepted is None else backend.compact(candidates, accepted)
            made, fruitless = made + count, 0 if count else fruitless + len(candidates)
            if fruitless >= _PATIENCE:
                raise RuntimeError(
                    f"{fruitless:,} trials in a row were rejected: pdf is zero where the proposals fall, or bound is "
                    "far too high, or the stream is degenerate"
                )
