# Changes a stepper over to mixed words.
from lcgrand._core.stepper cimport Stepper
from lcgrand._core.steppers.mixed cimport use_mixed_words
from lcgrand._core.steppers.outputs cimport use_plain_outputs
from lcgrand.engines._steppers.lcg_outputs cimport choose_lcg_outputs


def mix_words(Stepper stepper not None):
    """Give a new stepper the mixed rule for words, in place of the joined one and any outputs specialised for that."""
    use_plain_outputs(stepper.c)
    use_mixed_words(stepper.c)
    if stepper.c.is_lcg:
        choose_lcg_outputs(stepper.c)
