"""The generators that the command knows by name."""

import sys
from argparse import Namespace

from lcgrand import classic
from lcgrand.classic._catalogue import GENERATORS, find
from lcgrand.engines import LCG, MWC256, PCG64, PCG64DXSM, Composite, Engine, Shuffled

# lcgrand's own engines, with the period and the verdict that `lcgrand list` prints for each.
_OWN: dict[type[Engine], tuple[str, str]] = {
    MWC256: ("about 2**255", "Sound, and the fastest here."),
    PCG64: ("2**128", "Sound. It is NumPy's default stream."),
    PCG64DXSM: ("2**128", "Sound, and better than PCG64 for very many streams."),
    LCG: ("2**128", "Passes PractRand to 64 GiB and fails at 128 GiB, as is expected of a plain LCG modulo 2**128."),
    Composite: ("about 2**126", "Sound."),
    Shuffled: ("a multiple of 2**128", "Sound, but it cannot jump."),
}


def entries() -> list[classic.Entry]:
    own = [classic.Entry(g.__name__, "lcgrand", str(g._default_recurrence), *notes) for g, notes in _OWN.items()]
    return own + classic.listing()


def chosen(options: Namespace, default_seed: int | None = None) -> Engine:
    """Construct the engine that NAME, or -a, -c and -m, describe.

    A degenerate LCG is allowed, because no command runs a rejection loop that it could trap.
    """
    seed = default_seed if options.seed is None and options.x0 is None else options.seed
    custom = any(value is not None for value in (options.a, options.c, options.m))
    if custom == (options.name is not None):
        raise ValueError("give either a generator's name (see: lcgrand list), or -a and -m")
    if custom:
        return LCG(seed, a=options.a, c=options.c, m=options.m, x0=options.x0, allow_degenerate=True)
    if options.x0 is not None:
        raise ValueError("--x0 goes with -a and -m; a named generator takes --seed")
    return find(options.name, (*_OWN, *GENERATORS))(seed)


def hint_at_x0(options: Namespace) -> None:
    """Note on stderr that --seed is hashed, for a user who expected it to be the starting state of their LCG.

    Commands call this last, so that a command that fails prints only its one line of error.
    """
    if options.name is None and options.seed is not None:
        sys.stdout.flush()
        print(
            f"lcgrand: note: --seed is hashed into a state. To start from a textbook's seed, use --x0 {options.seed}",
            file=sys.stderr,
        )
