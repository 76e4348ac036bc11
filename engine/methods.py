"""Named methods. A function's annotations check its input and its docstring explains it, for every caller alike."""

import inspect
import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, wraps
from itertools import pairwise
from typing import Annotated, Any, ParamSpec, TypeVar

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, ValidationError, validate_call
from pydantic_core import to_jsonable_python

from domain.discovery import import_modules
from domain.errors import PlenishError
from domain.suggestions import did_you_mean
from domain.validation import explain, problem_of
from engine.method_limits import is_beyond_limit, limit_in_words

Inputs = ParamSpec("Inputs")
Output = TypeVar("Output")

NonNegative = Annotated[float, Field(ge=0)]
Positive = Annotated[float, Field(gt=0)]
Probability = Annotated[float, Field(ge=0, le=1)]
OpenProbability = Annotated[float, Field(gt=0, lt=1)]
Whole = Annotated[int, Field(ge=0)]
PositiveWhole = Annotated[int, Field(ge=1)]
Series = Annotated[list[NonNegative], Field(min_length=1)]
PositiveSeries = Annotated[list[Positive], Field(min_length=1)]
SeriesTable = Annotated[list[Series], Field(min_length=1)]

_CONFIG = ConfigDict(allow_inf_nan=False, extra="forbid")
_REGISTERED: dict[str, "Method"] = {}


class MethodError(PlenishError, ValueError):
    """The input is outside what a method accepts. The message names the input."""

    def __init__(self, message: str, problems: Mapping[str, str] | None = None) -> None:
        super().__init__(message)
        self.problems = dict(problems or {})
        """By input, such as items.0.demand, for those that their annotations refuse."""


class Input(BaseModel):
    """The base of an input that is itself an object, such as one part of a group."""

    model_config = ConfigDict(**_CONFIG, frozen=True, defer_build=True, use_attribute_docstrings=True)


@dataclass(frozen=True)
class Method:
    name: str
    function: Callable[..., Any]

    @property
    def topic(self) -> str:
        return self.function.__module__.split(".")[1]

    @property
    def description(self) -> str:
        return inspect.getdoc(self.function) or ""

    @property
    def summary(self) -> str:
        return " ".join(self.description.split("\n\n")[0].split())

    @property
    def limit(self) -> str:
        return limit_in_words(self.name)

    @cached_property
    def checked(self) -> Callable[..., Any]:
        return validate_call(config=_CONFIG)(self.function)

    @cached_property
    def input_schema(self) -> dict[str, Any]:
        function: Any = self.function
        return TypeAdapter(function, config=_CONFIG).json_schema()

    def call(self, /, *args: Any, **kwargs: Any) -> Any:
        try:
            return self.checked(*args, **kwargs)
        except ValidationError as refusal:
            problems = {".".join(map(str, error["loc"])): problem_of(error) for error in refusal.errors()}
            raise MethodError(explain(refusal), problems) from None

    def calculate(self, inputs: Mapping[str, Any]) -> dict[str, Any]:
        """The result as plain JSON values."""
        require(
            not is_beyond_limit(self.name, inputs),
            f"the inputs are beyond this method's limit of {self.limit}. Split the problem",
        )
        try:
            result = self.call(**inputs)
        except (ArithmeticError, ValueError) as error:
            # Floats overflow without a word, and the NaN that follows is first noticed where it is rounded.
            if isinstance(error, ValueError) and str(error) != "cannot convert float NaN to integer":
                raise
            raise MethodError(f"the inputs are too large or too small to compute with ({error})") from error
        except MemoryError as error:
            raise MethodError("the inputs ask for more memory than there is") from error
        return to_jsonable_python(result, inf_nan_mode="null", by_alias=True, fallback=lambda array: array.tolist())


def method(function: Callable[Inputs, Output]) -> Callable[Inputs, Output]:
    """Offers a function under its own name. It takes keyword-only inputs and returns a dataclass."""
    if function.__name__ in _REGISTERED:
        raise TypeError(f"two methods are named {function.__name__}")
    registered = _REGISTERED[function.__name__] = Method(function.__name__, function)

    @wraps(function)
    def checked(*args: Inputs.args, **kwargs: Inputs.kwargs) -> Output:
        return registered.call(*args, **kwargs)

    return checked


def all_methods() -> dict[str, Method]:
    import_modules("engine")
    return dict(sorted(_REGISTERED.items(), key=lambda entry: (entry[1].topic, entry[0])))


def method_named(name: str) -> Method:
    methods = all_methods()
    if name not in methods:
        raise MethodError(f"There is no method '{name}'.{did_you_mean(name, methods)}")
    return methods[name]


def require(condition: object, problem: str) -> None:
    """Refuses input that annotations cannot judge, such as two values that disagree."""
    if not condition:
        raise MethodError(problem)


def require_same_length(**lists: Any) -> None:
    """Refuses lists that pair up but differ in length. Lists that are None are passed over."""
    lengths = {name: len(values) for name, values in lists.items() if values is not None}
    described = ", ".join(f"{name} has {length}" for name, length in lengths.items())
    require(len(set(lengths.values())) <= 1, f"these lists must be equally long: {described}")


def require_shape(name: str, table: Sequence[Sequence[Any]], **sizes: int) -> None:
    """Refuses a table that is not as high and wide as the two `sizes`, which are named in the singular."""
    (row, height), (column, width) = sizes.items()
    require(
        len(table) == height and all(len(values) == width for values in table),
        f"{name} needs one list per {row} ({height}), each with one entry per {column} ({width})",
    )


def require_known(place: str, names: Iterable[str], known: Collection[str], listing: str) -> None:
    """Refuses a name, given in the input `place`, that the input `listing` does not have."""
    for name in names:
        if name not in known:
            raise MethodError(f"{place} names '{name}', which is not in {listing}.{did_you_mean(name, known)}")


def require_rising(name: str, values: Sequence[float]) -> None:
    require(all(low < high for low, high in pairwise(values)), f"{name} must rise from each entry to the next")


def require_shares(name: str, shares: Iterable[float]) -> None:
    """Refuses shares that do not add up to 1, to six decimals."""
    total = math.fsum(shares)
    require(abs(total - 1) <= 1e-6 + 1e-12, f"{name} add up to {total:.10g}, not to 1")
