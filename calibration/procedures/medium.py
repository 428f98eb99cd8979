"""What a bath brings to a budget."""

from calibration.procedures.record import Medium, Method
from calibration.procedures.terms import Terms
from calibration.procedures.wording import about
from instruments.thermometry.tables import interpolate, larger_around


def add_medium_terms(terms: Terms, medium: Medium, method: Method, temperature_c: float) -> None:
    characterisation = medium.characterisation
    assert characterisation
    look_up, how = (interpolate, "interpolated") if method.medium == "interpolate" else (larger_around, "the worse row")
    temperatures = [row["t"] for row in characterisation.rows]
    for column in ("stability", "uniformity"):
        half_width_k = look_up(temperatures, [row[column] for row in characterisation.rows], temperature_c)
        source = f"{medium.code}, characterised on {characterisation.date}: ± {about(half_width_k)} K, {how}"
        origin = medium.origin.at(f"characterisation-{characterisation.id}")
        terms.add_half_width(f"bath {column}", half_width_k, source, origin)
