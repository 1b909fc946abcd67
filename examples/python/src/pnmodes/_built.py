"""The base of every class: an object is what its arguments build, so those show it and pickle it."""
import inspect
from typing import Any


def _rebuild(kind: type[Any], arguments: dict[str, Any]) -> Any:
    return kind(**arguments)


class Built:
    _arguments: dict[str, Any]

    def _remember(self, arguments: dict[str, Any]) -> None:
        """From the locals() of __init__. A progress callback stays behind."""
        self._arguments = {name: value for name, value in arguments.items()
                           if name not in ("self", "progress", "__class__")}

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (type(self), self._arguments)

    def __repr__(self) -> str:
        parameters = inspect.signature(type(self)).parameters
        shown = (f"{name}={value!r}" for name, value in self._arguments.items()
                 if name not in parameters or repr(value) != repr(parameters[name].default))
        return f"{type(self).__name__}({', '.join(shown)})"
