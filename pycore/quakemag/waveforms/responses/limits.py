"""How much one response may claim. The work of evaluating it grows with each."""

from quakemag.messages import InputError, Phrase

MOST_ROOTS = 200
"""Poles, or zeros, in one stage. Real instruments have a few dozen at most."""
MOST_STAGES = 100
"""Real channels have under twenty."""


class ResponseLimits:
    roots = Phrase(
        "A stage claims more than {most} poles or zeros, which is the most that can be read.",
        "某一级的极点或零点超过 {most} 个，超出可读取的上限。",
    )
    stages = Phrase(
        "It has more than {most} stages, which is the most that can be read.", "其级数超过 {most}，超出可读取的上限。"
    )


def check_roots(count: int) -> None:
    """Raise ``InputError`` if a stage has too many poles, or zeros."""
    if count > MOST_ROOTS:
        raise InputError(ResponseLimits.roots(most=MOST_ROOTS))


def check_stages(count: int) -> None:
    """Raise ``InputError`` if a response has too many stages."""
    if count > MOST_STAGES:
        raise InputError(ResponseLimits.stages(most=MOST_STAGES))
