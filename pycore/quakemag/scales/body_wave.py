"""Body-wave magnitude scales."""

from quakemag.messages import Phrase
from quakemag.scales.formula import AmplitudeOverPeriod, Constant, DistanceDepthTable, VelocityOverTwoPi
from quakemag.scales.kinds import AmplitudeKind, Components, Verification
from quakemag.scales.ranges import Range
from quakemag.scales.record import Scale

__all__ = ["BODY_WAVE_SCALES"]


class BodyWaves:
    gb17740 = Phrase("GB 17740-2017 short-period body wave", "GB 17740-2017 短周期体波震级")
    gb17740_broadband = Phrase("GB 17740-2017 broadband body wave", "GB 17740-2017 宽频带体波震级")
    iaspei = Phrase("IASPEI short-period body wave", "IASPEI 短周期体波震级")
    iaspei_broadband = Phrase("IASPEI broadband body wave", "IASPEI 宽频带体波震级")


BODY_WAVE_SCALES = (
    Scale(
        id="mb-gb17740",
        name=BodyWaves.gb17740,
        family="mb",
        magnitude_type="mb",
        formula=(AmplitudeOverPeriod(), DistanceDepthTable("Q", "gb17740_2017_q.csv")),
        amplitude_unit="um",
        amplitude_kind=AmplitudeKind.DISPLACEMENT,
        components=Components.VERTICAL,
        distance_unit="deg",
        distance_range=Range(5, 100),
        period_range_s=Range(high=3, high_open=True),
        depth_range_km=Range(high=700),
        citation="GB 17740-2017",
        verification=Verification.CHECKED,
    ),
    Scale(
        id="mb-bb-gb17740",
        name=BodyWaves.gb17740_broadband,
        family="mb",
        magnitude_type="mB_BB",
        formula=(VelocityOverTwoPi(), DistanceDepthTable("Q", "gb17740_2017_q.csv")),
        amplitude_unit="um/s",
        amplitude_kind=AmplitudeKind.VELOCITY,
        components=Components.VERTICAL,
        distance_unit="deg",
        distance_range=Range(5, 100),
        period_range_s=Range(0.2, 30, low_open=True, high_open=True),
        depth_range_km=Range(high=700),
        citation="GB 17740-2017",
        verification=Verification.CHECKED,
    ),
    Scale(
        id="mb-iaspei",
        name=BodyWaves.iaspei,
        family="mb",
        magnitude_type="mb",
        formula=(AmplitudeOverPeriod(), DistanceDepthTable("Q", "gutenberg_richter_q.csv"), Constant(-3.0)),
        amplitude_unit="nm",
        amplitude_kind=AmplitudeKind.DISPLACEMENT,
        components=Components.VERTICAL,
        distance_unit="deg",
        distance_range=Range(20, 100),
        period_range_s=Range(high=3, high_open=True),
        depth_range_km=Range(high=700),
        citation="IASPEI (2013)",
        verification=Verification.CHECKED,
    ),
    Scale(
        id="mb-bb-iaspei",
        name=BodyWaves.iaspei_broadband,
        family="mb",
        magnitude_type="mB_BB",
        formula=(VelocityOverTwoPi(), DistanceDepthTable("Q", "gutenberg_richter_q.csv"), Constant(-3.0)),
        amplitude_unit="nm/s",
        amplitude_kind=AmplitudeKind.VELOCITY,
        components=Components.VERTICAL,
        distance_unit="deg",
        distance_range=Range(20, 100),
        period_range_s=Range(0.2, 30, low_open=True, high_open=True),
        depth_range_km=Range(high=700),
        citation="IASPEI (2013)",
        verification=Verification.CHECKED,
    ),
)
