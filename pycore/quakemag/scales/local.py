"""Local magnitude scales that use the Wood-Anderson response."""

from quakemag.messages import Phrase
from quakemag.scales.formula import Constant, DistanceTable, Exponential, LinearDistance, LogAmplitude, LogDistance
from quakemag.scales.kinds import AmplitudeKind, Components, DistanceKind, Verification
from quakemag.scales.ranges import Range
from quakemag.scales.record import Scale
from quakemag.units import KM_PER_DEGREE

__all__ = ["LOCAL_SCALES"]


class LocalScales:
    iaspei = Phrase("IASPEI local magnitude", "IASPEI 近震震级")
    richter = Phrase("Richter 1958", "里克特（1958）")
    hutton_boore = Phrase("Hutton & Boore 1987", "Hutton 和 Boore（1987）")
    bakun_joyner = Phrase("Bakun & Joyner 1984", "Bakun 和 Joyner（1984）")
    seiscomp = Phrase("SeisComP default", "SeisComP 默认量规函数")
    alsaker = Phrase("Alsaker 1991, Norway", "Alsaker（1991），挪威")
    luckett = Phrase("Luckett 2019, United Kingdom", "Luckett（2019），英国")
    di_bona = Phrase("Di Bona 2016, Italy", "Di Bona（2016），意大利")

    gain = Phrase(
        "The Wood-Anderson gain is 2080 as measured and 2800 nominally; the two are 0.13 magnitude units apart.",
        "伍德-安德森地震仪的放大倍数实测为 2080，标称为 2800，两者所得震级相差 0.13。",
    )


LOCAL_SCALES = (
    Scale(
        id="ml-iaspei",
        name=LocalScales.iaspei,
        family="ML",
        magnitude_type="ML",
        formula=(LogAmplitude(), LogDistance(1.11), LinearDistance(0.00189), Constant(-2.09)),
        amplitude_unit="nm",
        amplitude_kind=AmplitudeKind.WOOD_ANDERSON_GROUND,
        components=Components.HORIZONTAL,
        distance_unit="km",
        distance_kind=DistanceKind.HYPOCENTRAL,
        distance_range=Range(high=1000, high_open=True),
        citation="IASPEI (2013)",
        verification=Verification.CHECKED,
    ),
    Scale(
        id="ml-richter",
        name=LocalScales.richter,
        family="ML",
        magnitude_type="ML",
        formula=(LogAmplitude(), DistanceTable("−lg A₀", "richter_1958.csv", "minus_logA0")),
        amplitude_unit="wa-mm",
        amplitude_kind=AmplitudeKind.WOOD_ANDERSON_TRACE,
        components=Components.HORIZONTAL,
        distance_unit="km",
        distance_range=Range(0, 600),
        citation="Richter (1958)",
        verification=Verification.PARTLY_CHECKED,
        notes=(LocalScales.gain,),
    ),
    Scale(
        id="ml-hutton-boore",
        name=LocalScales.hutton_boore,
        family="ML",
        magnitude_type="ML",
        formula=(
            LogAmplitude(),
            LogDistance(1.110, reference=100),
            LinearDistance(0.00189, reference=100),
            Constant(3.0),
        ),
        amplitude_unit="wa-mm",
        amplitude_kind=AmplitudeKind.WOOD_ANDERSON_TRACE,
        components=Components.HORIZONTAL,
        distance_unit="km",
        distance_kind=DistanceKind.HYPOCENTRAL,
        distance_range=Range(10, 700),
        citation="Hutton & Boore (1987)",
        verification=Verification.CHECKED,
        notes=(LocalScales.gain,),
    ),
    Scale(
        id="ml-bakun-joyner",
        name=LocalScales.bakun_joyner,
        family="ML",
        magnitude_type="ML",
        formula=(LogAmplitude(), LogDistance(1, reference=100), LinearDistance(0.00301, reference=100), Constant(3.0)),
        amplitude_unit="wa-mm",
        amplitude_kind=AmplitudeKind.WOOD_ANDERSON_TRACE,
        components=Components.HORIZONTAL,
        distance_unit="km",
        distance_kind=DistanceKind.HYPOCENTRAL,
        distance_range=Range(0, 400),
        range_is_epicentral=True,
        citation="Bakun & Joyner (1984)",
        verification=Verification.CHECKED,
        notes=(LocalScales.gain,),
    ),
    Scale(
        id="ml-seiscomp",
        name=LocalScales.seiscomp,
        family="ML",
        magnitude_type="ML",
        formula=(LogAmplitude(), DistanceTable("−lg A₀", "seiscomp_ml.csv", "minus_logA0")),
        amplitude_unit="wa-mm",
        amplitude_kind=AmplitudeKind.WOOD_ANDERSON_TRACE,
        components=Components.HORIZONTAL,
        distance_unit="km",
        distance_range=Range(0, 8 * KM_PER_DEGREE),
        citation="SeisComP manual",
        verification=Verification.ONE_SOURCE,
        notes=(LocalScales.gain,),
    ),
    Scale(
        id="ml-alsaker",
        name=LocalScales.alsaker,
        family="ML",
        magnitude_type="ML",
        formula=(LogAmplitude(), LogDistance(0.91), LinearDistance(0.00087), Constant(1.010)),
        amplitude_unit="wa-mm",
        amplitude_kind=AmplitudeKind.WOOD_ANDERSON_TRACE,
        components=Components.VERTICAL,
        distance_unit="km",
        distance_kind=DistanceKind.HYPOCENTRAL,
        distance_range=Range(high=1500),
        citation="Alsaker et al. (1991)",
        verification=Verification.CHECKED,
        notes=(LocalScales.gain,),
    ),
    Scale(
        id="ml-luckett",
        name=LocalScales.luckett,
        family="ML",
        magnitude_type="ML",
        formula=(
            LogAmplitude(),
            LogDistance(1.11),
            LinearDistance(0.00189),
            Exponential(-1.16, rate=-0.2),
            Constant(-2.09),
        ),
        amplitude_unit="nm",
        amplitude_kind=AmplitudeKind.WOOD_ANDERSON_GROUND,
        components=Components.HORIZONTAL,
        distance_unit="km",
        distance_kind=DistanceKind.HYPOCENTRAL,
        citation="Luckett et al. (2019)",
        verification=Verification.CHECKED,
    ),
    Scale(
        id="ml-di-bona",
        name=LocalScales.di_bona,
        family="ML",
        magnitude_type="ML",
        formula=(
            LogAmplitude(),
            LogDistance(1.667, reference=100),
            LinearDistance(0.001736, reference=100),
            Constant(3.0),
        ),
        amplitude_unit="wa-mm",
        amplitude_kind=AmplitudeKind.WOOD_ANDERSON_TRACE,
        components=Components.GEOMETRIC_MEAN,
        distance_unit="km",
        distance_kind=DistanceKind.HYPOCENTRAL,
        citation="Di Bona (2016)",
        verification=Verification.ONE_SOURCE,
        notes=(LocalScales.gain,),
    ),
)
