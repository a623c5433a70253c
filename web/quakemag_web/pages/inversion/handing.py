"""The local magnitudes of the inversion page's simulated records, as the report pages take them."""

from quakemag_web.pages.inversion.chain import ExampleChain
from quakemag_web.state.following import HandedReadings
from quakemag_web.state.session import Session

_NAME = "measured from waveforms"


def handed_readings(session: Session, *, example: bool) -> HandedReadings | None:
    """The user's own records are followed on the waveforms page, so these are always the simulated ones."""
    chain = session.shared(ExampleChain)
    if chain.measurements is None:
        chain.follow()
    return HandedReadings(_NAME, chain.measurements.readings, simulated=True) if chain.measurements else None
