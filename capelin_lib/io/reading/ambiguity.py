"""The error for a file that can be read in more than one way."""

from collections.abc import Sequence

_MOST_SHOWN = 12


class AmbiguousFile(ValueError):
    """The file has several readings, and one of `choices` for `option` settles which."""

    def __init__(self, cause: str, option: str, choices: Sequence[str]) -> None:
        super().__init__(cause, option, choices)
        self.cause, self.option, self.choices = cause, option, choices

    def advice(self, form: str) -> str:
        """Return the cause and its remedies, each written as `form` of option and choice."""
        remedies = (form.format(self.option, choice) for choice in self.choices[:_MOST_SHOWN])
        return f"{self.cause}. Say which with {' or '.join(remedies)}"

    def __str__(self) -> str:
        return self.advice("{}={!r}")
