# get_state and set_state, on an MT19937. NumPy copies its 624 words one Python integer at a time.
cimport numpy as cnp
from libc.string cimport memcpy

from lcgrand._core.locks cimport is_free
from lcgrand._core.reading cimport empty_vector
from lcgrand._core.source cimport NUMPY_MT19937
from lcgrand._core.steppers.in_place cimport MT_WORDS, mt19937_t
from lcgrand._core.types cimport cached_t
from lcgrand._dropin.fastpath cimport Call

from lcgrand._dropin import probes
from lcgrand._dropin.fastpath import RANDOM_STATE, Method


cdef inline mt19937_t* idle_twister(Call call) noexcept:
    # The twister's state, or NULL if its lock is held. If the lock is free, nothing can draw while we keep the GIL.
    return <mt19937_t*>call.c.source.bitgen.state if call.cached != NULL and is_free(call.lock) else NULL


def get_state(Call call not None, legacy=True):
    key = empty_vector(MT_WORDS, cnp.NPY_UINT32)
    cdef const mt19937_t* twister = idle_twister(call)
    if twister == NULL or type(legacy) is not bool:
        return NotImplemented
    memcpy(cnp.PyArray_DATA(key), twister.key, sizeof(twister.key))
    cdef int pos = twister.pos
    cdef cached_t cached = call.cached[0]
    if legacy:
        return "MT19937", key, pos, cached.present, cached.value
    return {"bit_generator": "MT19937", "state": {"key": key, "pos": pos}, "has_gauss": cached.present,
            "gauss": cached.value}


def set_state(Call call not None, state):
    if type(state) is tuple and len(<tuple>state) == 5:
        name, key, pos, has_gauss, gauss = <tuple>state
    elif type(state) is dict and type((<dict>state).get("state")) is dict:
        name, key, pos = state.get("bit_generator"), state["state"].get("key"), state["state"].get("pos")
        has_gauss, gauss = state.get("has_gauss", 0), state.get("gauss", 0.0)
    else:
        return NotImplemented
    if not (type(name) is str and name == "MT19937" and type(key) is cnp.ndarray and cnp.PyArray_ISCARRAY_RO(key)
            and cnp.PyArray_EquivTypenums(cnp.PyArray_TYPE(key), cnp.NPY_UINT32) and cnp.PyArray_NDIM(key) == 1
            and cnp.PyArray_SIZE(key) == MT_WORDS and type(pos) is int and 0 <= pos <= MT_WORDS
            and type(has_gauss) is int and 0 <= has_gauss <= 1 and type(gauss) is float):
        return NotImplemented
    cdef mt19937_t* twister = idle_twister(call)
    if twister == NULL:
        return NotImplemented
    memcpy(twister.key, cnp.PyArray_DATA(key), sizeof(twister.key))
    twister.pos, call.cached[0] = pos, cached_t(has_gauss, gauss)


Method(RANDOM_STATE, "get_state", get_state, only_on=NUMPY_MT19937,
       probes=[probes.given(bool), probes.given(lambda n: False)])
Method(RANDOM_STATE, "set_state", set_state, only_on=NUMPY_MT19937,
       probes=[probes.given(probes.twister_tuple), probes.given(probes.twister_dict)])
