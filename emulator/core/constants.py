"""Constants and rules, each with its mark: printed, inferred or ours."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar, Literal, Self, TypeAlias, TypeVar

import attrs

from emulator.core.stages import Replacement
from formats.errors import InputError, shown

Mark: TypeAlias = Literal["printed", "inferred", "ours"]
Settings: TypeAlias = Mapping[str, float | str]
Stages: TypeAlias = Mapping[str, Callable[..., Any]]
_Number = TypeVar("_Number", int, float)


@attrs.frozen
class Entry:
    """A line of `explain`. A rule has no value, and cannot be set."""

    name: str
    mark: Mark
    meaning: str
    source: str  # the paper's section, or our reasoning
    value: float | None = None
    default: float | None = None
    within: tuple[float, float] | None = None


def constant(
    value: _Number, mark: Mark, meaning: str, source: str, within: tuple[float, float]
) -> _Number:
    """Declare a constant. A value outside `within` is refused, however the table is made."""
    metadata = {"mark": mark, "meaning": meaning, "source": source, "within": within}
    checked: Any = attrs.Converter(_checked, takes_field=True)
    field: _Number = attrs.field(default=value, converter=checked, metadata=metadata)
    return field


@attrs.frozen
class ConstantTable:
    """The base of each program's constants."""

    rules: ClassVar[tuple[Entry, ...]] = ()

    replacements: tuple[Replacement, ...] = attrs.field(default=(), kw_only=True)

    @classmethod
    def _marked_fields(cls) -> "dict[str, attrs.Attribute[Any]]":
        return {field.name: field for field in attrs.fields(cls) if "mark" in field.metadata}

    @classmethod
    def with_settings(cls, settings: Settings | None, stages: Stages | None = None) -> Self:
        fields = cls._marked_fields()
        changes: dict[str, Any] = {}
        for typed, value in (settings or {}).items():
            name = typed.strip().lower().replace("-", "_")
            if name not in fields:
                raise InputError(
                    f"no constant is called {shown(typed)}; they are {', '.join(fields)}"
                )
            changes[name] = value
        replacements = tuple(Replacement(*pair) for pair in (stages or {}).items())
        return cls(**changes, replacements=replacements)

    def replacement(self, stage: str) -> Replacement | None:
        """Return the user's own function for a stage of the method, if they gave one."""
        return next((given for given in self.replacements if given.stage == stage), None)

    def entries(self) -> list[Entry]:
        constants = [
            Entry(name, value=getattr(self, name), default=field.default, **field.metadata)
            for name, field in self._marked_fields().items()
        ]
        return [*constants, *self.rules]

    def changed(self) -> list[Entry]:
        return [entry for entry in self.entries() if entry.value != entry.default]

    def changed_values(self) -> dict[str, float | None]:
        return {entry.name: entry.value for entry in self.changed()}


def _checked(typed: float | str, field: "attrs.Attribute[Any]") -> float:
    lowest, highest = field.metadata["within"]
    whole = isinstance(field.default, int)
    try:
        value = float(typed)
    except (ValueError, TypeError, OverflowError):
        value = float("nan")
    if not lowest <= value <= highest or (whole and not value.is_integer()):
        kind = "a whole number" if whole else "a number"
        raise InputError(
            f"{field.name} must be {kind} from {lowest:g} to {highest:g}, not {shown(str(typed))}"
        )
    return int(value) if whole else value


def check_range(name: str, value: float, lowest: float, highest: float) -> None:
    if not lowest <= value <= highest:
        given = "so large a number" if abs(value) > 1e99 else f"{value:g}"
        raise InputError(f"{name} must be from {lowest:g} to {highest:g}, not {given}")


def check_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {shown(str(value))}")
