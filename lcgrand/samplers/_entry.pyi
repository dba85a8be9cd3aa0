from typing import Any, final

from lcgrand._core.plan import Plan
from lcgrand._core.source import Source
from lcgrand.samplers._calls import Changeable
from lcgrand.samplers._form import Form

@final
class Entry:
    source: Source
    plan: Plan
    form: Form | None
    tree: Changeable | None
    def __init__(
        self, source: Source, plan: Plan, form: Form | None, values: tuple[Any, ...], tree: Changeable | None
    ) -> None: ...
    @property
    def address(self) -> int: ...
