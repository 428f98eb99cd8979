"""What a job records for each kind of item. The calculation for each is a module in calibration.procedures."""

from dataclasses import dataclass

COMPARISON = ("reference_1", "reference_2", "references_correlated", "meter")
SENSOR_TERMS = (
    "item_repeatability",
    "item_stem_conduction",
    "item_self_heating",
    "item_hysteresis",
    "parasitic_voltage",
)
SENSOR_TESTS = ("tests_made_on", "reading_at_depth", "reading_withdrawn", "hysteresis_test")
STABILITY_TEST = ("target_u_k", "previous_ohm", "receipt_ohm", "annealings")
CONFORMITY = ("decision_rule", "guard_factor", "tolerance_class", "specification", "lower_limit", "upper_limit")
INSPECTION = ("bulb", "capillary", "chamber", "scale")


@dataclass(frozen=True)
class Kind:
    job_fields: tuple[str, ...]  # Besides those of every job.
    point_fields: tuple[str, ...]
    signal_unit: str | None = None  # None: it has a display or a scale.


KINDS = {
    "digital": Kind(
        (*COMPARISON, *SENSOR_TERMS, *SENSOR_TESTS, *CONFORMITY, "fit_degree", "adjustment"),
        ("nominal_c", "medium", "position", "stage"),
    ),
    "resistance": Kind(
        (
            *(*COMPARISON, *SENSOR_TERMS, *SENSOR_TESTS, *STABILITY_TEST, *CONFORMITY),
            *(
                "item_meter",
                "item_insulation",
                "item_leads",
                "fit_curve",
                "adjustment",
                "self_heating_test",
                "zero_current",
            ),
            *("insulation_room_megohm", "insulation_top_megohm"),
            *("lead_loop_ohm", "cable_temperature_c", "cable_temperature_half_width_k"),
        ),
        ("nominal_c", "medium", "position", "stage"),
        "ohm",
    ),
    "sprt": Kind(
        (
            *("meter", "subrange_1", "subrange_2", "high_current_ma", "tests_made_on", *STABILITY_TEST),
            *("item_repeatability", "item_stem_conduction", "item_self_heating", "parasitic_voltage"),
        ),
        ("cell",),
        "ohm",
    ),
    "transmitter": Kind(
        (
            *COMPARISON,
            *SENSOR_TERMS,
            *SENSOR_TESTS,
            *CONFORMITY,
            "item_meter",
            "item_ambient",
            "item_load",
            "adjustment",
        ),
        ("nominal_c", "medium", "position", "stage"),
        "mA",
    ),
    "glass": Kind(
        (
            *(*COMPARISON, *INSPECTION, "partly_immersed", "faden_bulbs", "parasitic_voltage", "adjustment"),
            *("item_repeatability", "item_parallax", "item_observers", "emergent_degrees", "stem_temperature"),
            *(name for name in CONFORMITY if name != "tolerance_class"),
        ),
        ("nominal_c", "medium", "position", "emergent_degrees", "column_mm", "specified_stem_c", "stage"),
    ),
}
KIND_FIELDS = list(dict.fromkeys(name for kind in KINDS.values() for name in kind.job_fields))
