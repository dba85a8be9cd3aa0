"""Lets a function that Numba compiles take a sampler. Numba imports this through its `numba_extensions` entry point.

The compiled code holds only a pointer to the sampler's entry_t (see samplers/_entry.pxd), and reads the functions'
addresses from that. It therefore has no address of its own, and can be cached.
"""

import inspect
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, errors, types
from numba.core.imputils import impl_ret_new_ref, lower_builtin, lower_constant, lower_getattr
from numba.core.typing.templates import AttributeTemplate, bound_function, infer_getattr, signature
from numba.extending import NativeValue, box, models, register_model, typeof_impl, unbox
from numba.np.numpy_support import as_dtype, from_dtype

from lcgrand.samplers import Sampler
from lcgrand.samplers._exports import entry_of

_INT64, _POINTER = ir.IntType(64), cgutils.voidptr_t
_DRAW, _UPDATE, _TOTAL = range(3)  # the places of these pointers in an entry_t


def init() -> None:
    """The entry point. Importing this module has registered everything."""


class SamplerType(types.Type):  # type: ignore[misc]
    """Samplers have one type if their draws and their parameters do, so a list may hold spawned ones."""

    def __init__(self, item: Any, parameters: dict[str, Any], has_tree: bool) -> None:
        self.item, self.parameters, self.has_tree = item, parameters, has_tree
        self.wide = types.float64 if isinstance(item, types.Float) else types.int64
        listed = [f"{name}: {kind}" for name, kind in parameters.items()] + ["tree"] * has_tree
        super().__init__(f"lcgrand.Sampler({', '.join([str(item), *listed])})")


@typeof_impl.register(Sampler)
def type_of(sampler: Sampler, _: Any = None) -> SamplerType:
    entry = entry_of(sampler)
    declared = entry.form.parameters if entry.form else ()
    parameters = {each.name: types.int64 if each.is_integer else types.float64 for each in declared}
    return SamplerType(from_dtype(sampler._dtype), parameters, entry.tree is not None)


@register_model(SamplerType)
class _Model(models.StructModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: SamplerType) -> None:
        members = [("entry", types.voidptr), ("held", types.pyobject), ("meminfo", types.MemInfoPointer(types.voidptr))]
        super().__init__(manager, kind, members)


def _held(sampler: Sampler) -> tuple[Sampler, Any, int]:
    """What the compiled value keeps alive, and the address that it uses."""
    entry = entry_of(sampler)
    return sampler, entry, entry.address


@unbox(SamplerType)
def _unbox(kind: SamplerType, sampler: Any, c: Any) -> NativeValue:
    value = cgutils.create_struct_proxy(kind)(c.context, c.builder)
    function = c.pyapi.unserialize(c.pyapi.serialize_object(_held))
    held = c.pyapi.call_function_objargs(function, [sampler])
    c.pyapi.decref(function)
    failed = cgutils.is_null(c.builder, held)
    with cgutils.if_likely(c.builder, c.builder.not_(failed)):
        value.entry, value.held = c.pyapi.long_as_voidptr(c.pyapi.tuple_getitem(held, 2)), held
        value.meminfo = c.pyapi.nrt_meminfo_new_from_pyobject(value.entry, held)
        c.pyapi.decref(held)
    return NativeValue(value._getvalue(), is_error=failed)


@box(SamplerType)
def _box(kind: SamplerType, value: Any, c: Any) -> Any:
    sampler = c.pyapi.tuple_getitem(cgutils.create_struct_proxy(kind)(c.context, c.builder, value).held, 0)
    c.pyapi.incref(sampler)
    c.context.nrt.decref(c.builder, kind, value)
    return sampler


@lower_constant(SamplerType)
def _constant(*_: Any) -> None:
    raise errors.TypingError("a sampler must be passed to a compiled function as an argument, not used as a global")


def _called_as(result: Any, wanted: dict[str, Any], required: int, args: Any, keywords: Any) -> Any:
    """The signature of a call whose arguments are to be cast to the `wanted` types. Those left out are None."""
    empty, either = inspect.Parameter.empty, inspect.Parameter.POSITIONAL_OR_KEYWORD
    form = inspect.Signature(
        [inspect.Parameter(name, either, default=empty if k < required else None) for k, name in enumerate(wanted)]
    )
    try:
        given = form.bind(*args, **keywords).arguments
    except TypeError as error:
        raise errors.TypingError(f"{error}; in compiled code the arguments are {', '.join(wanted)}") from None
    for name, kind in given.items():
        allowed = types.Integer if wanted[name] == types.int64 else (types.Integer, types.Float)
        if name != "size" and not isinstance(kind, allowed):
            raise errors.TypingError(f"{name} must be one {wanted[name]} in compiled code, not {kind}")
    # A uint64, such as prange's index, is left for `_signed`, because Numba's cast would wrap round.
    kinds = wanted | {name: kind for name, kind in given.items() if (kind, wanted[name]) == (types.uint64, types.int64)}
    return signature(result, *(kinds[name] if name in given else types.none for name in wanted)).replace(pysig=form)


def _signed(builder: Any, kind: Any, value: Any) -> Any:
    """The value, or the greatest int64 in place of a uint64 that is greater."""
    most = _INT64(2**63 - 1)
    return builder.select(builder.icmp_unsigned(">", value, most), most, value) if kind == types.uint64 else value


@infer_getattr
class _Methods(AttributeTemplate):  # type: ignore[misc]
    key = SamplerType

    @bound_function("lcgrand.sample")
    def resolve_sample(self, sampler: SamplerType, args: Any, keywords: Any) -> Any:
        if len(args) > 1:
            raise errors.TypingError("sample takes only size by position in compiled code")
        size = args[0] if args else keywords.get("size", types.none)
        lengths = size.types if isinstance(size, types.BaseTuple) else [] if size == types.none else [size]
        if not all(isinstance(length, types.Integer) for length in lengths):
            raise errors.TypingError(f"size must be an integer or a tuple of them, not {size}")
        result = sampler.item if size == types.none else types.Array(sampler.item, len(lengths), "C")
        return _called_as(result, {"size": types.unliteral(size)} | sampler.parameters, 0, args, keywords)

    @bound_function("lcgrand.update")
    def resolve_update(self, sampler: SamplerType, args: Any, keywords: Any) -> Any:
        if not sampler.has_tree:
            raise errors.TypingError("update needs a Discrete with method='tree'")
        return _called_as(types.none, {"index": types.int64, "weight": types.float64}, 2, args, keywords)

    def resolve_total(self, sampler: SamplerType) -> Any:
        return types.float64 if sampler.has_tree else None


def _member(builder: Any, sampler: Any, place: int, pointee: Any) -> Any:
    table = builder.bitcast(builder.extract_value(sampler, 0), pointee.as_pointer().as_pointer())
    return builder.load(cgutils.gep_inbounds(builder, table, place))


def _call(context: Any, builder: Any, sampler: Any, place: int, *args: Any) -> None:
    """Call one of the entry's functions, and pass on the Python exception that it may set."""
    function = _member(builder, sampler, place, ir.FunctionType(ir.IntType(32), [_POINTER, *(a.type for a in args)]))
    status = builder.call(function, [builder.extract_value(sampler, 0), *args])
    with cgutils.if_unlikely(builder, cgutils.is_not_null(builder, status)):
        # This error is never seen. It marks the block as one that raises, which lets Numba drop the atomic counting of
        # references to the sampler round each call.
        context.call_conv.set_static_user_exc(builder, RuntimeError)
        context.call_conv.return_exc(builder)


@lower_builtin("lcgrand.sample", SamplerType, types.VarArg(types.Any))
def _sample(context: Any, builder: Any, call: Any, args: Any) -> Any:
    (kind, size, *kinds), (sampler, shape, *values) = call.args, args
    given, mask = cgutils.alloca_once(builder, _INT64, size=max(len(values), 1)), 0
    for k, value in enumerate(values):
        if kinds[k] != types.none:
            bits = builder.bitcast(_signed(builder, kinds[k], value), _INT64)
            builder.store(bits, cgutils.gep_inbounds(builder, given, k))
            mask |= 1 << k

    def draw(out: Any, count: Any) -> None:
        pointers = (builder.bitcast(each, _POINTER) for each in (given, out))
        _call(context, builder, sampler, _DRAW, _INT64(mask), *pointers, builder.sext(count, _INT64))

    if size == types.none:
        draw(out := cgutils.alloca_once(builder, context.get_value_type(kind.wide)), _INT64(1))
        return context.cast(builder, builder.load(out), kind.wide, kind.item)
    wide, wide_dtype, dtype = call.return_type.copy(dtype=kind.wide), as_dtype(kind.wide), as_dtype(kind.item)
    result = context.compile_internal(builder, lambda n: np.empty(n, wide_dtype), signature(wide, size), [shape])
    array = context.make_array(wide)(context, builder, result)
    draw(array.data, array.nitems)
    if kind.wide != kind.item:
        narrow = context.compile_internal(builder, lambda x: x.astype(dtype), call.return_type(wide), [result])
        context.nrt.decref(builder, wide, result)
        result = narrow
    return impl_ret_new_ref(context, builder, call.return_type, result)


@lower_builtin("lcgrand.update", SamplerType, types.Integer, types.float64)
def _update(context: Any, builder: Any, call: Any, args: Any) -> Any:
    _call(context, builder, args[0], _UPDATE, _signed(builder, call.args[1], args[1]), args[2])
    return context.get_dummy_value()


@lower_getattr(SamplerType, "total")
def _total(context: Any, builder: Any, kind: SamplerType, sampler: Any) -> Any:
    return builder.load(_member(builder, sampler, _TOTAL, ir.DoubleType()))
