"""The channels of a file that cannot be used, with many for one cause told as one."""

from collections.abc import Callable

from quakemag.messages import MOST_CAUSES, Message, Phrase, Problem
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses.warnings import ResponseFaults


class LeftOutPhrases:
    many = Phrase(
        "{first} In all, {count:,} channels or stations were left out for this kind of fault.",
        "{first}因同类问题共略去 {count:,} 个通道或台站。",
    )


class LeftOut:
    """Collects them for one file. ``kind`` is the class of problem, which says whether it counts lines or records."""

    def __init__(self, file: str, kind: type[Problem] = Problem) -> None:
        self._file, self._kind = file, kind
        self._causes: dict[Phrase, list[tuple[ChannelId, Message, int | Callable[[], int]]]] = {}

    def add(self, id: ChannelId, reason: Message, line: int | Callable[[], int]) -> None:
        """Note a channel. A line that takes a search to find is given as a function, called only if it is shown."""
        self._causes.setdefault(reason.phrase, []).append((id, reason, line))

    def problems(self) -> tuple[Problem, ...]:
        """One for each channel; or where more than a few share a cause, one for them all."""
        problems = []
        for alike in self._causes.values():
            is_folded = len(alike) > MOST_CAUSES
            for id, reason, line in alike[:1] if is_folded else alike:
                message = ResponseFaults.left_out(channel=str(id), reason=reason)
                message = LeftOutPhrases.many(first=message, count=len(alike)) if is_folded else message
                problems.append(self._kind(self._file, line() if callable(line) else line, message))
        return tuple(sorted(problems, key=lambda problem: problem.line))
