"""Surface-wave magnitude scales."""

from fractions import Fraction
from functools import partial

from quakemag.messages import Phrase
from quakemag.scales.formula import (
    AmplitudeOverPeriod,
    Constant,
    LinearDistance,
    LogAmplitude,
    LogDistance,
    LogSineDistance,
    VelocityOverTwoPi,
)
from quakemag.scales.kinds import AmplitudeKind, Components, Instrument, Rule, Verification
from quakemag.scales.periods import PeriodTable
from quakemag.scales.ranges import Range
from quakemag.scales.record import Scale

__all__ = ["SURFACE_WAVE_SCALES"]


class SurfaceWaves:
    gb17740 = Phrase("Chinese national standard (GB 17740)", "中国国家标准（GB 17740）")
    chen_1 = Phrase("Chen et al. 2002, no. 1", "Chen 等（2002）公式一")
    chen_2 = Phrase("Chen et al. 2002, no. 2", "Chen 等（2002）公式二")
    chen_3 = Phrase("Chen et al. 2002, no. 3", "Chen 等（2002）公式三")
    prague = Phrase("Moscow–Prague 1962", "莫斯科–布拉格公式（1962）")
    gutenberg = Phrase("Gutenberg 1945", "古登堡公式（1945）")
    iaspei_20 = Phrase("IASPEI 20-second surface wave", "IASPEI 20 秒面波震级")
    iaspei_broadband = Phrase("IASPEI broadband surface wave", "IASPEI 宽频带面波震级")
    gb17740_broadband = Phrase("GB 17740-2017 broadband surface wave", "GB 17740-2017 宽频带面波震级")
    herak = Phrase("Herak & Herak 1993", "Herak 和 Herak（1993）")
    rezapour_empirical = Phrase("Rezapour & Pearce 1998, empirical", "Rezapour 和 Pearce（1998）经验公式")
    rezapour_theoretical = Phrase("Rezapour & Pearce 1998, theoretical", "Rezapour 和 Pearce（1998）理论公式")

    above_prague = Phrase(
        "The same reading gives a magnitude 0.2 above the Moscow–Prague one.",
        "同一读数所得震级比莫斯科–布拉格公式高 0.2。",
    )
    chen_crossings = Phrase(
        "No. 2 meets no. 1 at 23.4°, and no. 1 meets no. 3 at 160.5°. This suggests three distance ranges, but is "
        "not the authors' statement.",
        "公式二与公式一相交于 23.4°，公式一与公式三相交于 160.5°。三式可能分别适用于三个距离段，但这并非原作者的说明。",
    )
    near_antipode = Phrase("The result is plausible only near the antipode.", "仅在对跖点附近结果才合理。")
    twenty_seconds = Phrase("Made for waves with a period near 20 s.", "适用于周期约为 20 s 的面波。")
    approximate_range = Phrase("The distance range is approximate.", "距离范围为近似值。")
    constant_unsourced = Phrase("It is the constant that could not be confirmed.", "未能核实的是常数项。")
    singular = Phrase("The formula has no value at 180°.", "此公式在 180° 处无定义。")


_surface_wave = partial(
    Scale,
    family="Ms",
    magnitude_type="Ms",
    amplitude_unit="um",
    amplitude_kind=AmplitudeKind.DISPLACEMENT,
    distance_unit="deg",
)

SURFACE_WAVE_SCALES = (
    _surface_wave(
        id="ms-gb17740",
        name=SurfaceWaves.gb17740,
        formula=(AmplitudeOverPeriod(), LogDistance(1.66), Constant(3.5)),
        components=Components.VECTOR_SUM,
        distance_range=Range(2, 130, low_open=True, high_open=True),
        period_range_s=Range(3, 25, low_open=True, high_open=True),
        depth_range_km=Range(high=60, high_open=True),
        recommended_periods=PeriodTable("gb17740_2017_ms_periods.csv"),
        citation="GB 17740-1999; GB 17740-2017",
        instrument=Instrument.SK,
        rule=Rule.LARGEST_SURFACE,
        verification=Verification.CHECKED,
        notes=(SurfaceWaves.above_prague,),
    ),
    _surface_wave(
        id="ms-chen-1",
        name=SurfaceWaves.chen_1,
        formula=(AmplitudeOverPeriod(), LogDistance(1.54), Constant(3.53)),
        components=Components.UNKNOWN,
        citation="Chen, Chi, Wang & Chi (2002)",
        verification=Verification.ONE_SOURCE,
        notes=(SurfaceWaves.chen_crossings,),
    ),
    _surface_wave(
        id="ms-chen-2",
        name=SurfaceWaves.chen_2,
        formula=(AmplitudeOverPeriod(), LogDistance(1.73), Constant(3.27)),
        components=Components.UNKNOWN,
        citation="Chen, Chi, Wang & Chi (2002)",
        verification=Verification.ONE_SOURCE,
        notes=(SurfaceWaves.chen_crossings,),
    ),
    _surface_wave(
        id="ms-chen-3",
        name=SurfaceWaves.chen_3,
        formula=(AmplitudeOverPeriod(), LogDistance(-6.2), Constant(20.6)),
        components=Components.UNKNOWN,
        plausible_distance_range=Range(low=150),
        citation="Chen, Chi, Wang & Chi (2002)",
        verification=Verification.ONE_SOURCE,
        notes=(SurfaceWaves.near_antipode, SurfaceWaves.chen_crossings),
    ),
    _surface_wave(
        id="ms-prague",
        name=SurfaceWaves.prague,
        formula=(AmplitudeOverPeriod(), LogDistance(1.66), Constant(3.3)),
        components=Components.VECTOR_SUM,
        distance_range=Range(1, 160),
        period_range_s=Range(2, 30),
        depth_range_km=Range(high=60),
        citation="Moscow–Prague formula (1962)",
        verification=Verification.CHECKED,
    ),
    _surface_wave(
        id="ms-gutenberg",
        name=SurfaceWaves.gutenberg,
        formula=(LogAmplitude(), LogDistance(1.656), Constant(1.818)),
        components=Components.VECTOR_SUM,
        distance_range=Range(20, 130),
        citation="Gutenberg (1945), as given in NMSOP-2, DS 3.1",
        verification=Verification.ONE_SOURCE,
        notes=(SurfaceWaves.twenty_seconds, SurfaceWaves.approximate_range),
    ),
    _surface_wave(
        id="ms-20",
        name=SurfaceWaves.iaspei_20,
        magnitude_type="Ms_20",
        formula=(AmplitudeOverPeriod(), LogDistance(1.66), Constant(0.3)),
        amplitude_unit="nm",
        components=Components.VERTICAL,
        distance_range=Range(20, 160),
        period_range_s=Range(18, 22),
        citation="IASPEI (2013)",
        instrument=Instrument.WWSSN_LP,
        rule=Rule.LARGEST_SURFACE,
        verification=Verification.CHECKED,
    ),
    _surface_wave(
        id="ms-bb",
        name=SurfaceWaves.iaspei_broadband,
        magnitude_type="Ms_BB",
        formula=(VelocityOverTwoPi(), LogDistance(1.66), Constant(0.3)),
        amplitude_unit="nm/s",
        amplitude_kind=AmplitudeKind.VELOCITY,
        components=Components.VERTICAL,
        distance_range=Range(2, 160),
        period_range_s=Range(3, 60),
        depth_range_km=Range(high=60),
        citation="IASPEI (2013)",
        instrument=Instrument.VELOCITY,
        rule=Rule.LARGEST_SURFACE,
        verification=Verification.CHECKED,
    ),
    _surface_wave(
        id="ms-bb-gb17740",
        name=SurfaceWaves.gb17740_broadband,
        magnitude_type="Ms_BB",
        formula=(VelocityOverTwoPi(), LogDistance(1.66), Constant(3.3)),
        amplitude_unit="um/s",
        amplitude_kind=AmplitudeKind.VELOCITY,
        components=Components.VERTICAL,
        distance_range=Range(2, 160),
        period_range_s=Range(3, 60),
        depth_range_km=Range(high=60),
        citation="GB 17740-2017",
        instrument=Instrument.VELOCITY,
        rule=Rule.LARGEST_SURFACE,
        verification=Verification.CHECKED,
    ),
    _surface_wave(
        id="ms-herak",
        name=SurfaceWaves.herak,
        formula=(AmplitudeOverPeriod(), LogDistance(1.094), Constant(4.429)),
        components=Components.UNKNOWN,
        citation="Herak & Herak (1993)",
        verification=Verification.UNSOURCED,
        notes=(SurfaceWaves.twenty_seconds,),
    ),
    _surface_wave(
        id="ms-rezapour-pearce-empirical",
        name=SurfaceWaves.rezapour_empirical,
        formula=(AmplitudeOverPeriod(), LogDistance(1.155), Constant(4.269)),
        components=Components.UNKNOWN,
        citation="Rezapour & Pearce (1998)",
        verification=Verification.UNSOURCED,
        notes=(SurfaceWaves.constant_unsourced, SurfaceWaves.twenty_seconds),
    ),
    _surface_wave(
        id="ms-rezapour-pearce-theoretical",
        name=SurfaceWaves.rezapour_theoretical,
        formula=(
            AmplitudeOverPeriod(),
            LogDistance(Fraction(1, 3)),
            LogSineDistance(Fraction(1, 2)),
            LinearDistance(0.0046),
            Constant(2.370),
        ),
        amplitude_unit="nm",
        components=Components.UNKNOWN,
        citation="Rezapour & Pearce (1998), as given in NMSOP-2, DS 3.1",
        verification=Verification.ONE_SOURCE,
        notes=(SurfaceWaves.twenty_seconds, SurfaceWaves.singular),
    ),
)
