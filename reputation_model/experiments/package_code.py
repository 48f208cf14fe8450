"""A digest of this package's code that plays runs. Workers and checkpoints must match it."""

import functools

from ..support.digests import PACKAGE, data_digest, source_digest

_NOT_IN_A_RUN = ("charts", "cli", "paper", "theory", "web")

Sources = tuple[tuple[str, bytes], ...]


def _sources() -> Sources:
    names = (path.relative_to(PACKAGE) for path in PACKAGE.rglob("[!.]*.py"))
    played = (name for name in names if name.parts[0] not in _NOT_IN_A_RUN)
    return tuple(sorted((name.as_posix(), (PACKAGE / name).read_bytes()) for name in played))


_LOADED = _sources()  # a file that is saved later is not the code that this process runs


def loaded_code() -> str:
    """The digest of the code that this process runs."""
    return _digest(_LOADED)


def saved_code() -> str:
    """The digest of the code that a process would run if it started now."""
    return _digest(_sources())


@functools.lru_cache(maxsize=2)
def _digest(sources: Sources) -> str:
    return data_digest([(name, source_digest(source)) for name, source in sources])
