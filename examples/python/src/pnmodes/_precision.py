"""How far an exact model in many digits takes its series and iterations. Its arithmetic always has 130 digits."""
from collections.abc import Callable
from typing import Any

from . import _core
from ._errors import ArgumentError

_FAINT = 1e-25  # the extension adds 30 guard digits, of which a result this small may have cancelled 25


def working_to(digits: int, work: Callable[[], Any]) -> Any:
    """work(), whose calls stop at what so many digits need. A tolerance that is too fine for that gets all digits."""
    before = _core.set_wanted_digits(min(digits, _core.most_digits))
    try:
        return work()
    except ArgumentError as error:
        if error.argument != "tolerance":
            raise
    finally:
        _core.set_wanted_digits(before)
    return work()


def is_exact(native: object) -> bool:
    """The closed forms gain nothing from stopping early, and would prepare their tables again for each precision."""
    return isinstance(native, _core.DigitsTeukolsky)


def _is_faint(texts: Any) -> bool:
    return abs(float(texts)) < _FAINT if isinstance(texts, str) else any(map(_is_faint, texts))


def sparingly(function: Callable[..., Any], digits: int | None) -> Callable[..., Any]:
    """The same function of the extension, working to so many digits. A faint result is worked out again with all."""
    def call(*arguments: Any) -> Any:
        texts = working_to(wanted, lambda: function(*arguments))
        return function(*arguments) if _is_faint(texts) else texts

    wanted = _core.most_digits if digits is None else digits
    return call if wanted < _core.most_digits else function
