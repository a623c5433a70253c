"""Scales, units, regions, exports and figures refuse what they do not understand, and take what is plainly meant."""

import copy
import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

from quakemag import InputError, scales, units, yunnan
from quakemag.exports.quakeml import measurements_to_quakeml, to_quakeml
from quakemag.figures import check_figures, figures, page_figures, record_figures, scale_figures
from quakemag.messages import Phrase
from quakemag.network import Settings, deviations, station_magnitudes
from quakemag.readers import read
from quakemag.regions import Regions
from quakemag.reports.deviations.charts import region_label
from quakemag.scales import CONVERSIONS, DURATION_MAGNITUDE, MOMENT_MAGNITUDE, SCALES, get_scale, is_advice
from quakemag.waveforms import measure, read_archive
from quakemag.waveforms.examples import example_files

MS = get_scale("ms-gb17740")
MOTION = {"amplitude_um": 10, "period_s": 20, "distance_km": 5000}
SQUARE = [(100, 24), (102, 24), (102, 26), (100, 26)]


def day():
    return read(("day.csv", b"event,station,ML,distance_km\n1,YN.BAS,3.0,50\n1,YN.MAS,3.4,80\n"))


def result(**settings):
    return deviations(station_magnitudes(day().readings), Settings(min_stations=2, **settings))


def pickled(value):
    return pickle.loads(pickle.dumps(value))


REFUSED = {
    "en, zh": lambda: MS.name.text("fr"),
    "language cannot be 'key'": lambda: MS.name().html("key"),
    "ms-prague": lambda: get_scale(None),
    "ml-ms-guo": lambda: scales.get_conversion(3),
    "Yunnan": lambda: scales.scale_for_province(53),
    "vector-sum, mean": lambda: scales.Components("vector_sum"),
    "epicentral, hypocentral": lambda: replace(MS, distance_kind="Hypo"),
    "km, deg": lambda: replace(MS, distance_unit="miles"),
    "type Range": lambda: replace(MS, distance_range=(2, 130)),
    "type Term": lambda: replace(MS, formula=[1.66]),
    "from 130 down to 2": lambda: scales.Range(130, 2),
    "value must be": lambda: scales.Constant("3.5"),
    r"Use one of: .*\.csv": lambda: scales.PeriodTable("none.csv").limits_s(50),
    "three coefficients": lambda: replace(DURATION_MAGNITUDE, coefficients=(1, 2)),
    "converted_motion": lambda: scales.magnitude_uncertainty(MS, 1, period_s=20, distance=50, converted_motion="no"),
    "differ in length": lambda: scales.moment_magnitude_uncertainty([1, 2], [1, 2, 3]),
    "type Message": lambda: is_advice("Advice.period"),
    "list of polygons": lambda: Regions({"west": SQUARE}),
    "one length": lambda: yunnan.regions().locate([1, 2], [1, 2, 3]),
    "type Readings": lambda: to_quakeml("day.csv"),
    "in hours": lambda: to_quakeml(day(), utc_offset_h=28800),
    "type Measurements": lambda: measurements_to_quakeml(day().readings),
    "YN.BAS, YN.MAS": lambda: figures(result(), station="SC.MAS"),
    "take no region": lambda: figures(result(), region="1"),
    "language cannot be 'cn'": lambda: figures(result(), language="cn"),
    "language cannot be 'de'": lambda: page_figures("#compare", language="de"),
    "negative": lambda: figures(result(), width=-1),
    "type Check": lambda: check_figures(day().readings, None),
    "at least one scale": lambda: scale_figures(**MOTION),
}


@pytest.mark.parametrize("said", REFUSED)
def test_what_is_not_understood_is_refused(said):
    with pytest.raises(InputError, match=said):
        REFUSED[said]()


@pytest.mark.parametrize(
    ("released", "call"),
    [
        (KeyError, lambda: units.with_unit(1, "furlong")),
        (KeyError, lambda: scales.DistanceTable("R", get_scale("ml-china-r13").formula[-1].file, "none").values),
        (TypeError, lambda: units.convert_distance("5", "km", "deg")),
        (TypeError, lambda: units.convert_amplitude(1, "nm", "wa-mm", gain="2080")),
        (TypeError, lambda: units.hypocentral_km(40, None)),
        (TypeError, lambda: scales.combine_horizontals("3", 4, 20, 20)),
        (TypeError, lambda: scales.write_sum([1, 2])),
        (TypeError, lambda: get_scale("mb-lg").with_gamma("0.001")),
        (TypeError, lambda: MS.terms([1, 2], period_s=20, distance=50)),
        (TypeError, lambda: DURATION_MAGNITUDE.with_coefficients("1", 2, 0)),
        (TypeError, lambda: to_quakeml(day().readings, utc_offset_h="8")),
        (TypeError, lambda: figures(day())),
    ],
)
def test_a_program_that_catches_the_released_error_still_does(released, call):
    with pytest.raises(released) as caught:
        call()
    error = pickled(caught.value)
    assert isinstance(error, InputError)
    assert isinstance(error, released)
    assert str(error) == error.message.text() != error.message.text("zh")


def test_an_unknown_row_is_refused_with_the_keys():
    archive = read_archive(*example_files())
    measurements = measure(archive)
    with pytest.raises(InputError, match=measurements.rows[0].key):
        record_figures(measurements, archive, "SIM1")


def test_what_is_plainly_meant_is_taken():
    assert units.convert_distance([1, 2], "deg", "km").tolist() == [111.19, 222.38]
    assert units.hypocentral_km([40, 3], [30, 4]).tolist() == [50, 5]
    assert scales.write_sum("lg A") == "lg A"
    uncertainty = scales.magnitude_uncertainty("MS-Prague", 10, period_s=20, distance=50, amplitude_error=1)
    assert uncertainty.total == pytest.approx(0.1 / math.log(10))
    assert Regions.from_geojson({"type": "Polygon", "coordinates": [SQUARE]}).locate(25, 101).tolist() == ["1"]
    assert to_quakeml(day()) == to_quakeml(day().readings)
    assert {"histogram", "event_distance"} <= figures(result(), station="mas", event=1).keys()
    assert "distance" in scale_figures(["ms-prague", MS], **MOTION)


def test_a_kind_of_distance_given_as_text_counts():
    scale = replace(get_scale("ml-hutton-boore"), distance_kind="hypocentral")
    assert scale.magnitude(1, distance=80, depth_km=60) == pytest.approx(3)  # R is 100 km, where 1 mm is ML 3.


def test_records_survive_pickling():
    records = [*SCALES.values(), *CONVERSIONS.values(), DURATION_MAGNITUDE, MOMENT_MAGNITUDE, *scales.Fault]
    assert pickled(records) == records
    assert pickled(yunnan.published_table()).keys() == yunnan.published_table().keys()
    assert pickled(yunnan.stations()).name.tolist() == yunnan.stations().name.tolist()


def test_results_survive_pickling():
    results = [
        MS.terms(10, period_s=20, distance=50),
        scales.combine_horizontals(3, 4, 20, 20, time_north_s=0, time_east_s=9),
    ]
    assert pickled(results) == results
    assert pickled(scales.published_magnitude(depth_km=10, ml=4)).magnitude_type == "ML"
    errors = scales.moment_magnitude_uncertainty(np.array([1, 2]), 0.1)
    assert pickled(errors).total.tolist() == errors.total.tolist()


@pytest.mark.parametrize("copied", [pickled, copy.deepcopy])
def test_a_copied_message_is_still_recognised(copied):
    (advice,) = MS.warnings(10, period_s=5, distance=50)
    limit = MS.warnings(10, period_s=20, distance=150)[0]
    assert copied(advice).phrase is advice.phrase
    assert copied(advice).text("zh") == advice.text("zh")
    assert is_advice(copied(advice))
    assert not is_advice(copied(limit))


def test_a_phrase_outside_an_importable_catalogue_is_pickled_by_value():
    class Local:
        name = Phrase("Mine", "我的")

    assert pickled([Local.name, Phrase("Loose", "独立")]) == [Local.name, Phrase("Loose", "独立")]


def test_a_pickled_result_still_names_the_regions_of_the_study():
    assert str(region_label("1", pickled(result(regions=yunnan.regions())))) == "Region 1, west"
