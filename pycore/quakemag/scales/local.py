"""Local magnitude scales that use the Wood-Anderson response."""

from functools import partial

from quakemag.messages import Phrase
from quakemag.scales.formula import (
    Chebyshev,
    Constant,
    DistanceTable,
    Exponential,
    LinearDistance,
    LogAmplitude,
    LogDistance,
)
from quakemag.scales.kinds import AmplitudeKind, Components, DistanceKind, Instrument, Rule, Verification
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
    shanxi = Phrase("Li et al. 2015, Shanxi", "Li 等（2015），山西")
    cisn = Phrase("Uhrhammer et al. 2011, California (CISN)", "Uhrhammer 等（2011），加利福尼亚（CISN）")
    kim = Phrase("Kim 1998, eastern North America", "Kim（1998），北美东部")
    kim_vertical = Phrase("Kim 1998, eastern North America, vertical", "Kim（1998），北美东部，垂直向")
    vidal = Phrase("Vidal & Munguía 1999, Baja California", "Vidal 和 Munguía（1999），下加利福尼亚")
    stange = Phrase("Stange 2006, south-west Germany", "Stange（2006），德国西南部")
    seiscomp_vertical = Phrase("SeisComP MLv, vertical", "SeisComP 垂直向近震震级 MLv")

    chebyshev = Phrase(
        "P(R) = Σ Pn cos(n arccos z), with z = 1.11366 lg R − 2.00574 and P1 to P6 = 0.056, −0.031, −0.053, −0.080, "
        "−0.028, 0.015. The constant includes the 0.0054 that Hypoinverse adds.",
        "P(R) = Σ Pn cos(n arccos z)，其中 z = 1.11366 lg R − 2.00574，P1 至 P6 为 0.056、−0.031、−0.053、−0.080、"
        "−0.028、0.015。常数项含 Hypoinverse 所加的 0.0054。",
    )
    doubled = Phrase(
        "Give the amplitude as read on the vertical. SeisComP's files hold it already doubled.",
        "请给出垂直向量得的振幅；SeisComP 文件中的振幅已乘以 2。",
    )
    gain = Phrase(
        "The Wood-Anderson gain is 2080 as measured and 2800 nominally; the two are 0.13 magnitude units apart.",
        "伍德-安德森地震仪的放大倍数实测为 2080，标称为 2800，两者所得震级相差 0.13。",
    )
    nominal = Phrase(
        "The scale was derived with the nominal Wood-Anderson gain of 2800 and damping of 0.8.",
        "该标度按伍德-安德森地震仪的标称放大倍数 2800 和阻尼 0.8 导出。",
    )


_wood_anderson = partial(
    Scale,
    family="ML",
    magnitude_type="ML",
    amplitude_unit="wa-mm",
    amplitude_kind=AmplitudeKind.WOOD_ANDERSON_TRACE,
    components=Components.HORIZONTAL,
    distance_unit="km",
    instrument=Instrument.WOOD_ANDERSON,
    rule=Rule.LARGEST_S,
    notes=(LocalScales.gain,),
)
_nominal_wood_anderson = partial(
    _wood_anderson, wood_anderson_gain=2800.0, wood_anderson_damping=0.8, notes=(LocalScales.nominal, LocalScales.gain)
)
"""For scales that NMSOP-2, DS 3.1, table 2 marks as derived with the old response."""

LOCAL_SCALES = (
    _wood_anderson(
        id="ml-iaspei",
        name=LocalScales.iaspei,
        formula=(LogAmplitude(), LogDistance(1.11), LinearDistance(0.00189), Constant(-2.09)),
        amplitude_unit="nm",
        amplitude_kind=AmplitudeKind.WOOD_ANDERSON_GROUND,
        notes=(),
        distance_kind=DistanceKind.HYPOCENTRAL,
        distance_range=Range(high=1000, high_open=True),
        citation="IASPEI (2013)",
        verification=Verification.CHECKED,
    ),
    _wood_anderson(
        id="ml-richter",
        name=LocalScales.richter,
        formula=(LogAmplitude(), DistanceTable("−lg A₀", "richter_1958.csv", "minus_logA0")),
        distance_range=Range(0, 600),
        citation="Richter (1958)",
        verification=Verification.PARTLY_CHECKED,
    ),
    _wood_anderson(
        id="ml-hutton-boore",
        name=LocalScales.hutton_boore,
        formula=(
            LogAmplitude(),
            LogDistance(1.110, reference=100),
            LinearDistance(0.00189, reference=100),
            Constant(3.0),
        ),
        distance_kind=DistanceKind.HYPOCENTRAL,
        distance_range=Range(10, 700),
        citation="Hutton & Boore (1987)",
        verification=Verification.CHECKED,
    ),
    _wood_anderson(
        id="ml-bakun-joyner",
        name=LocalScales.bakun_joyner,
        formula=(LogAmplitude(), LogDistance(1, reference=100), LinearDistance(0.00301, reference=100), Constant(3.0)),
        distance_kind=DistanceKind.HYPOCENTRAL,
        distance_range=Range(0, 400),
        range_is_epicentral=True,
        citation="Bakun & Joyner (1984)",
        verification=Verification.CHECKED,
    ),
    _wood_anderson(
        id="ml-seiscomp",
        name=LocalScales.seiscomp,
        formula=(LogAmplitude(), DistanceTable("−lg A₀", "seiscomp_ml.csv", "minus_logA0")),
        distance_range=Range(0, 8 * KM_PER_DEGREE),
        citation="SeisComP manual",
        verification=Verification.ONE_SOURCE,
    ),
    _wood_anderson(
        id="ml-alsaker",
        name=LocalScales.alsaker,
        formula=(LogAmplitude(), LogDistance(0.91), LinearDistance(0.00087), Constant(1.010)),
        components=Components.VERTICAL,
        distance_kind=DistanceKind.HYPOCENTRAL,
        distance_range=Range(high=1500),
        citation="Alsaker et al. (1991)",
        verification=Verification.CHECKED,
    ),
    _wood_anderson(
        id="ml-luckett",
        name=LocalScales.luckett,
        formula=(
            LogAmplitude(),
            LogDistance(1.11),
            LinearDistance(0.00189),
            Exponential(-1.16, rate=-0.2),
            Constant(-2.09),
        ),
        amplitude_unit="nm",
        amplitude_kind=AmplitudeKind.WOOD_ANDERSON_GROUND,
        notes=(),
        distance_kind=DistanceKind.HYPOCENTRAL,
        citation="Luckett et al. (2019)",
        verification=Verification.CHECKED,
    ),
    _wood_anderson(
        id="ml-di-bona",
        name=LocalScales.di_bona,
        formula=(
            LogAmplitude(),
            LogDistance(1.667, reference=100),
            LinearDistance(0.001736, reference=100),
            Constant(3.0),
        ),
        components=Components.GEOMETRIC_MEAN,
        distance_kind=DistanceKind.HYPOCENTRAL,
        citation="Di Bona (2016)",
        verification=Verification.ONE_SOURCE,
    ),
    _wood_anderson(
        id="ml-shanxi",
        name=LocalScales.shanxi,
        formula=(LogAmplitude(), LogDistance(0.80), LinearDistance(0.00187), Constant(-1.4)),
        amplitude_unit="nm",
        amplitude_kind=AmplitudeKind.WOOD_ANDERSON_GROUND,
        notes=(),
        components=Components.VERTICAL,
        distance_kind=DistanceKind.HYPOCENTRAL,
        distance_range=Range(high=600),
        citation="Li et al. (2015)",
        verification=Verification.ONE_SOURCE,
    ),
    _wood_anderson(
        id="ml-cisn",
        name=LocalScales.cisn,
        formula=(
            LogAmplitude(),
            LogDistance(1.11),
            LinearDistance(0.00189),
            Chebyshev((0.056, -0.031, -0.053, -0.080, -0.028, 0.015), slope=1.11366, offset=-2.00574),
            Constant(0.5964),
        ),
        distance_kind=DistanceKind.HYPOCENTRAL,
        distance_range=Range(8, 500),
        citation="Uhrhammer et al. (2011), as given in NMSOP-2, DS 3.1",
        verification=Verification.CHECKED,
        notes=(LocalScales.chebyshev, LocalScales.gain),
    ),
    _nominal_wood_anderson(
        id="ml-kim",
        name=LocalScales.kim,
        formula=(LogAmplitude(), LogDistance(1.55), Constant(-0.22)),
        distance_range=Range(100, 800),
        citation="Kim (1998), as given in NMSOP-2, DS 3.1",
        verification=Verification.CHECKED,
    ),
    _nominal_wood_anderson(
        id="ml-kim-vertical",
        name=LocalScales.kim_vertical,
        formula=(LogAmplitude(), LogDistance(1.45), Constant(0.11)),
        components=Components.VERTICAL,
        distance_range=Range(100, 800),
        citation="Kim (1998), as given in NMSOP-2, DS 3.1",
        verification=Verification.ONE_SOURCE,
    ),
    _wood_anderson(
        id="ml-vidal-munguia",
        name=LocalScales.vidal,
        formula=(
            LogAmplitude(),
            LogDistance(1.1319, reference=100),
            LinearDistance(0.0017, reference=100),
            Constant(3.0),
        ),
        distance_kind=DistanceKind.HYPOCENTRAL,
        distance_range=Range(high=400),
        citation="Vidal & Munguía (1999), as given in NMSOP-2, DS 3.1",
        verification=Verification.ONE_SOURCE,
    ),
    _nominal_wood_anderson(
        id="ml-stange",
        name=LocalScales.stange,
        formula=(LogAmplitude(), LogDistance(1.11), LinearDistance(0.00095), Constant(0.69)),
        components=Components.VERTICAL,
        distance_kind=DistanceKind.HYPOCENTRAL,
        distance_range=Range(10, 1000),
        citation="Stange (2006), as given in NMSOP-2, DS 3.1",
        verification=Verification.CHECKED,
    ),
    _wood_anderson(
        id="mlv-seiscomp",
        name=LocalScales.seiscomp_vertical,
        magnitude_type="MLv",
        formula=(LogAmplitude(factor=2), DistanceTable("−lg A₀", "seiscomp_ml.csv", "minus_logA0")),
        components=Components.VERTICAL,
        distance_range=Range(0, 8 * KM_PER_DEGREE),
        citation="SeisComP manual",
        verification=Verification.ONE_SOURCE,
        notes=(LocalScales.doubled, LocalScales.gain),
    ),
)
