"""The bases of every class: an object never changes, so the arguments that built it show it and pickle it."""
import copy
import dataclasses
import inspect
from types import SimpleNamespace
from typing import Any

import numpy

from ._numbers import PLAIN_NUMBERS, mode_of, real

_UNCHANGING = frozenset((*PLAIN_NUMBERS, bool, str))


def _is_ours(kind: type[Any]) -> bool:
    return kind.__module__.startswith("pnmodes.")


class Frozen:
    """Refuses to change what it offers, since the library would not see that. Other names are the user's."""

    _published: frozenset[str] = frozenset()

    def _publish(self, **attributes: Any) -> None:
        vars(self).update(attributes, _published=self._published.union(attributes))

    def _check_free(self, name: str) -> None:
        if name.startswith("_"):
            return
        kind = type(self)
        is_member = name in self._published or any(name in vars(base) for base in kind.__mro__ if _is_ours(base))
        if is_member or (_is_ours(kind) and name in inspect.signature(kind).parameters):
            raise AttributeError(f"{name} of this {kind.__name__} cannot be changed; build a new one")

    def __setattr__(self, name: str, value: Any) -> None:
        self._check_free(name)
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        self._check_free(name)
        super().__delattr__(name)


def snapshot(name: str, value: Any) -> Any:
    """A copy that the caller can neither change nor use up."""
    if isinstance(value, Frozen) or (type(value) in _UNCHANGING and name not in ("modes", "indices")):
        return value
    if name == "modes":
        pairs = [mode_of(name, mode) for mode in value]
        return tuple(pairs) if isinstance(value, tuple) else pairs
    if name == "indices":
        return [tuple(numpy.ravel(index).tolist()) for index in value]
    if isinstance(value, numpy.ndarray):
        array = value.copy()
        array.flags.writeable = False  # an attribute may hand it out
        return array
    try:
        return copy.deepcopy(value)
    except TypeError:  # such as a generator, which is no valid argument, and is refused by name when it is read
        return value


@dataclasses.dataclass(frozen=True)
class Keywords:
    """The base of the sources. Their fields are snapshots, and None stands for a default."""

    def __post_init__(self) -> None:
        vars(self).update({name: snapshot(name, value) for name, value in vars(self).items() if value is not None})

    def _set_reals(self, target: object, units: dict[str, str]) -> None:
        for name, unit in units.items():
            if (value := getattr(self, name)) is not None:
                setattr(target, name, real(name, value, unit))


def _rebuild(kind: type[Any], arguments: dict[str, Any]) -> Any:
    """Pickles name this function. Those of version 1.1 may hold anything for these flags, which it read by bool()."""
    parameters = inspect.signature(kind).parameters
    for name in {"horizon", "memory", "padded"}.intersection(arguments):
        may_be_none = name not in parameters or parameters[name].default is None
        if not isinstance(arguments[name], Frozen) and not (may_be_none and arguments[name] is None):
            arguments = {**arguments, name: bool(arguments[name])}
    return kind(**arguments)


class Built(Frozen):
    _arguments: dict[str, Any]

    def _remember(self, arguments: dict[str, Any]) -> SimpleNamespace:
        """Takes the locals() of __init__, and returns the snapshot to build from. A progress callback stays behind."""
        self._arguments = {name: snapshot(name, value) for name, value in arguments.items()
                           if name not in ("self", "progress", "__class__")}
        return SimpleNamespace(**self._arguments)

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (type(self), self._arguments)

    def __repr__(self) -> str:
        parameters = inspect.signature(type(self)).parameters
        shown = (f"{name}={value!r}" for name, value in self._arguments.items()
                 if name not in parameters or repr(value) != repr(parameters[name].default))
        return f"{type(self).__name__}({', '.join(shown)})"
