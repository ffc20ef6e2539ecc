"""The one cache of meshes, plans, matrices and section constants.

Whoever runs the cases owns a `Cache`, and works inside `with cache.in_use():`. Outside such a block
nothing is kept.
"""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar

_P = ParamSpec("_P")
_T = TypeVar("_T")
_IN_USE: ContextVar["Cache | None"] = ContextVar("cache", default=None)
_SMALL = 20_000  # bytes: the allowance for a value that does not tell its own size


class Cache:
    """Keeps the values that were used last, up to `limit` bytes. A large value tells its size as `nbytes`."""

    def __init__(self, limit: int) -> None:
        self.limit, self.nbytes = limit, 0
        self._kept: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()

    @contextmanager
    def in_use(self) -> Iterator[None]:
        token = _IN_USE.set(self)
        try:
            yield
        finally:
            _IN_USE.reset(token)

    def clear(self) -> None:
        self._kept, self.nbytes = OrderedDict(), 0

    def get(self, key: Hashable, build: Callable[[], _T]) -> _T:
        if (found := self._kept.get(key)) is not None:
            self._kept.move_to_end(key)
            return found[0]
        value = build()
        size = _SMALL + getattr(value, "nbytes", 0)
        if size <= self.limit:
            self._kept[key] = value, size
            self.nbytes += size
            while self.nbytes > self.limit:
                self.nbytes -= self._kept.popitem(last=False)[1][1]
        return value


def kept(key: Hashable, build: Callable[[], _T]) -> _T:
    """The value that the cache in use has for `key`, or else a new one."""
    cache = _IN_USE.get()
    return build() if cache is None else cache.get(key, build)


def cached(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Keep a function's values in the cache in use, by its arguments."""

    @wraps(function)
    def recall(*arguments: _P.args, **named: _P.kwargs) -> _T:
        return kept((function, arguments, *named.items()), lambda: function(*arguments, **named))

    return recall
