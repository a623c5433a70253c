"""S-wave displacement spectra from records, for the inversion in ``quakemag.attenuation``."""

from quakemag.waveforms.spectra.compute import make_spectra, make_spectra_steps
from quakemag.waveforms.spectra.records import Record
from quakemag.waveforms.spectra.results import RecordSpectra
from quakemag.waveforms.spectra.settings import SpectraSettings

__all__ = ["Record", "RecordSpectra", "SpectraSettings", "make_spectra", "make_spectra_steps"]
