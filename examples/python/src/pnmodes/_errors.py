"""The error for one argument at fault, which the library and this package both raise."""
from typing import Any


class ArgumentError(ValueError):
    """One argument is at fault. Besides the message it has these, each None where it does not apply.

    `argument` is its name, `value` its value and `range` the valid one, in words. `index` is its place in the flattened
    array, for the batches of models and signals. `reason` is the message without `function`, which names the function
    of the C++ library that refused.
    """

    def __init__(self, message: str, argument: str | None = None, value: Any = None, range: str | None = None,
                 index: int | None = None, reason: str | None = None, function: str | None = None) -> None:
        super().__init__(message)
        self.argument, self.range, self.index, self.function = argument, range, index, function
        self.value = value if isinstance(value, (int, float, str)) else None  # anything else might not pickle
        self.reason = reason or message


def out_of_range(name: str, value: float, valid: str) -> ArgumentError:
    return ArgumentError(f"{name} = {value} is outside the valid range {valid}", name, value, valid)
