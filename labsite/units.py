"""The units of readings. No Django here: the pure parts use it too."""

from decimal import Decimal

UNIT_SYMBOLS = {"ohm": "Ω", "degC": "°C", "K": "K", "degF": "°F", "mA": "mA", "percent": "%"}
TEMPERATURE_UNITS = ("degC", "K", "degF")
ABSOLUTE_ZERO_C = -273.15
HOTTEST_C = 2500.0  # Beyond any contact thermometer.


def to_celsius(value: str | float, unit: str) -> float:
    """In decimal, so that 403.15 K is exactly 130 °C."""
    number = Decimal(str(value))
    if unit == "K":
        return float(number + Decimal(str(ABSOLUTE_ZERO_C)))
    return float((number - 32) / Decimal("1.8") if unit == "degF" else number)


def from_celsius(temperature_c: float, unit: str) -> float:
    if unit == "K":
        return temperature_c - ABSOLUTE_ZERO_C
    return temperature_c * 1.8 + 32 if unit == "degF" else temperature_c


def degrees_per_kelvin(unit: str) -> float:
    """For differences and uncertainties, which take no offset."""
    return 1.8 if unit == "degF" else 1.0
