"""Decides whether compiled code can draw from a sampler, and makes its entry."""

from lcgrand.engines import Supplied
from lcgrand.samplers._entry import Entry
from lcgrand.samplers._parameters import is_ours
from lcgrand.samplers._sampler import Sampler


def entry_of(sampler: Sampler) -> Entry:
    """The sampler's entry, which is made once. It raises TypeError, with the reason, if there can be none."""
    caller = sampler._caller = sampler._caller or sampler._new_caller()
    if caller.entry is None:
        caller.entry = _new_entry(sampler)
    entry: Entry = caller.entry
    return entry


def _new_entry(sampler: Sampler) -> Entry:
    refusal = f"compiled code cannot draw from {sampler!r}"
    dtype = sampler._dtype
    if sampler._shape:
        advice = ". Give it parameters that vary at each call instead" if sampler._grid else ""
        raise TypeError(f"{refusal}: a draw is not a single number{advice}")
    if not (dtype.isnative and (dtype.kind in "iu" or dtype.char in "fd")):
        raise TypeError(f"{refusal}: a draw is not a single number of a C type, but a {dtype}. Draw its index instead")
    if not is_ours(type(sampler)) and type(sampler).sample is not Sampler.sample:
        raise TypeError(f"{refusal}: its class has a sample method of its own, in Python")
    if isinstance(sampler.bit_generator, Supplied):
        raise TypeError(f"{refusal}: a Supplied runs Python for each value")
    if (plan := sampler._number_plan()) is None:
        advice = "Draw from Inversion(sampler, method='table')" if dtype.kind == "f" else "Draw an array in Python"
        raise TypeError(
            f"{refusal}: it has to call Python, for a function of yours or of SciPy's. {advice} instead. If the "
            "function is the pdf of a Density or a Rejection, you can make it a Numba cfunc or a LowLevelCallable"
        )
    return Entry(sampler._source, plan, sampler._form, sampler._form_values(), getattr(sampler, "_tree", None))
