"""Copies the attributes that a user's subclass adds. It is compiled because every spawn and pickle calls it."""
from copyreg import _slotnames


cdef list slots_of(instance):
    names = type(instance).__dict__.get("__slotnames__")  # where copyreg keeps its answer
    return _slotnames(type(instance)) if names is None else names


def attributes(instance, tuple own):
    """The instance's slots and dict, less the library's own entries."""
    cdef dict entries = getattr(instance, "__dict__", {}).copy()
    for name in slots_of(instance):
        if hasattr(instance, name):
            entries[name] = getattr(instance, name)
    for name in own:
        entries.pop(name, None)
    return entries


def give(instance, dict values):
    """The inverse of `attributes`."""
    for name, value in values.items():
        if name in slots_of(instance):
            setattr(instance, name, value)
        else:
            instance.__dict__[name] = value


def has_own_init(instance):
    """Whether the __init__ of the instance's class is from outside this library."""
    module = getattr(type(instance).__init__, "__module__", None)
    return not (type(module) is str and (<str>module).startswith("lcgrand."))
