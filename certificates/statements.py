"""What a certificate says about the conditions of its results, in sentences."""

from collections import defaultdict

from calibration.procedures.hysteresis import default_hysteresis_k
from calibration.procedures.item import DEFAULT_SELF_HEATING_K, has_resistance_sensor
from calibration.procedures.record import Record, Term
from calibration.procedures.results import Results
from calibration.tables import difference_unit
from calibration.uncertainty.conformity import rule_sentence
from calibration.uncertainty.coverage import coverage_sentence
from labsite.decimals import plain, significant, typeset, with_mark
from labsite.units import UNIT_SYMBOLS, degrees_per_kelvin

NO_BREAK = "\N{NO-BREAK SPACE}"


class Statements:
    def __init__(self, record: Record, results: Results, decimal_mark: str) -> None:
        self.record, self.results, self.mark = record, results, decimal_mark

    def conditions(self) -> list[tuple[str, str]]:
        """The rows under "Method" that depend on the kind of item."""
        kind = self.record.item.kind
        rows = [
            ("Current and wiring", self._wiring()),
            ("Stability", self._stability()),
            ("Insulation", self._insulation()),
        ]
        if kind == "glass":
            rows += [
                ("Scale", self._scale()),
                ("Immersion", self._glass_immersion()),
                ("Inspection", self._inspection()),
            ]
        else:
            rows += [("Self-heating", self._self_heating()), ("Hysteresis", self._hysteresis())]
        if kind == "digital":
            rows.append(
                (
                    "Resolution of the item",
                    self._quantity(self.record.item.resolution, UNIT_SYMBOLS[self.record.item.unit]),
                )
            )
        room = self.results.conditions
        ambient, humidity = (
            self._span(room.ambient_min, room.ambient_max, "°C"),
            self._span(room.humidity_min, room.humidity_max, "%"),
        )
        rows.append(("Ambient conditions", f"Temperature {ambient}; relative humidity {humidity}"))
        return [(label, text) for label, text in rows if text]

    def coverage(self) -> list[tuple[list[int], str]]:
        """Each distinct statement, with the points for which it holds."""
        points_of: defaultdict[str, dict[int, None]] = defaultdict(dict)
        for point in self.results.points:
            points_of[
                with_mark(coverage_sentence(point.k, point.probability, point.distribution, point.dof), self.mark)
            ][point.number] = None
        return [(list(numbers), sentence) for sentence, numbers in points_of.items()]

    def raised_to_capability(self) -> list[int]:
        return sorted({point.number for point in self.results.points if point.cmc and point.cmc > point.U})

    def conformity(self) -> str:
        specification = self.record.specification
        if specification is None:
            return ""
        name = specification.tolerance_class or specification.specification
        text = f"Specification: {name}. The limits are on the error. "
        text += with_mark(rule_sentence(specification.decision_rule, specification.guard_factor), self.mark)
        if any(point.verdict is None for point in self.results.points):
            text += " Outside the range of the class there is no verdict."
        return text

    def _wiring(self) -> str:
        record, item, tests = self.record, self.record.item, self.record.tests
        meter, sentences = record.item_meter or record.meter, []
        if item.kind == "digital":
            sentences.append("The item's sensor was read by its own indicator.")
        elif item.kind == "transmitter":
            output, span = (
                self._span(item.output_min_ma, item.output_max_ma, "mA"),
                self._span(item.span_min_c, item.span_max_c, "°C"),
            )
            sentences.append(f"The output of {output} stands for {span}.")
        elif item.kind != "glass" and meter:
            current = "alternating current" if meter.kind == "ac_bridge" else "direct current"
            sentences.append(
                f"The item was read with {item.wires} wires at {self._quantity(meter.current_ma, 'mA')}, {current}."
            )
        if item.wires == 3:
            sentences.append(f"Its lead loop of {self._quantity(tests.lead_loop_ohm, 'Ω')} was subtracted.")
        if item.wires == 2:
            length, temperature = (
                self._quantity(item.cable_length_m, "m"),
                self._quantity(tests.cable_temperature_c, "°C"),
            )
            sentences.append(f"The results include its cable of {length}, at {temperature}.")
        if record.meter and any(reference.kind != "direct" for reference in record.references):
            sentences.append(f"The references were read at {self._quantity(record.meter.current_ma, 'mA')}.")
        return " ".join(sentences)

    def _stability(self) -> str:
        tests = self.record.tests
        if tests.receipt_ohm is None:
            return ""
        sentences = [
            f"On receipt the item measured {self._quantity(tests.receipt_ohm, 'Ω')} at the ice or water point."
        ]
        for each in tests.annealings:
            hours, temperature, ohms = (
                self._quantity(each["hours"], "h"),
                self._quantity(each["t"], "°C"),
                self._quantity(each["ohm"], "Ω"),
            )
            sentences.append(f"After annealing for {hours} at {temperature} it measured {ohms}.")
        return " ".join(sentences)

    def _insulation(self) -> str:
        tests = self.record.tests
        measured = (
            ("at room temperature", tests.insulation_room_megohm),
            ("at the top temperature", tests.insulation_top_megohm),
        )
        return "; ".join(f"{self._quantity(megohms, 'MΩ')} {where}" for where, megohms in measured if megohms)

    def _self_heating(self) -> str:
        record, job, rise_k = self.record, self.record.job, self.results.effects.self_heating
        if job.high_current_ma:
            current = self._quantity(job.high_current_ma, "mA")
            return f"Each point was also read at {current}, and is extrapolated to zero current."
        if rise_k is not None:
            handling = (
                "The results are extrapolated to zero current."
                if record.tests.zero_current
                else "The results are not corrected for it."
            )
            return f"Measured at two currents: {self._difference(rise_k)} at the measuring current. {handling}"
        if job.item_self_heating:
            return self._stated(job.item_self_heating)
        if not has_resistance_sensor(record):
            return "Does not apply to a thermocouple."
        if record.method.item_self_heating == "omit" or record.item.kind == "sprt":
            return "Not measured. The results hold at the measuring current that was used."
        return f"Not measured. The uncertainty includes ±{NO_BREAK}{self._difference(DEFAULT_SELF_HEATING_K)} for it."

    def _hysteresis(self) -> str:
        record, measured_k, default_k = self.record, self.results.effects.hysteresis, default_hysteresis_k(self.record)
        if record.item.kind == "sprt":
            text = ""
        elif measured_k is not None:
            text = f"Measured: up to {self._difference(measured_k)} between rising and falling. U allows for it."
        elif record.job.item_hysteresis:
            text = self._stated(record.job.item_hysteresis)
        elif not has_resistance_sensor(record) or record.method.item_hysteresis == "omit" or not default_k:
            text = "Not measured, and not included in the uncertainty."
        elif record.method.item_hysteresis == "include":
            text = f"Not measured. The uncertainty includes ±{NO_BREAK}{self._difference(default_k / 2)} for it."
        else:
            reach = f"{self._quantity(0.2, '%')} of the calibrated span, {self._difference(default_k)}"
            text = f"Not measured, and not included in the uncertainty. It may reach {reach}."
        return f"{text} The points were measured in the order of their numbers.".strip()

    def _scale(self) -> str:
        item = self.record.item
        division, read_to = (self._quantity(step, UNIT_SYMBOLS[item.unit]) for step in (item.division, item.resolution))
        return f"{item.liquid.capitalize()}; divisions of {division}, read to {read_to}."

    def _glass_immersion(self) -> str:
        record = self.record
        if record.item.immersion == "total":
            partly = " It was partly immersed, and the results are corrected to total immersion."
            return "The thermometer is made for total immersion." + partly * record.job.partly_immersed
        specified = [
            f"{self._quantity(point.specified_stem_c, '°C')} at point {point.number}"
            for point in record.points
            if point.specified_stem_c is not None
        ]
        return (
            f"The thermometer is made for partial immersion. The results hold with its stem at {', '.join(specified)}."
        )

    def _inspection(self) -> str:
        seen = {part: getattr(self.record.tests, part) for part in ("bulb", "capillary", "chamber", "scale")}
        return " ".join(f"{part.capitalize()}: {text.rstrip('.')}." for part, text in seen.items() if text)

    def _stated(self, term: Term) -> str:
        if term.half_width is None:
            return f"Not included in the uncertainty: {term.reason.rstrip('.')}."
        return f"The uncertainty includes ±{NO_BREAK}{self._difference(term.half_width)} for it."

    def _span(self, low: float | None, high: float | None, unit: str) -> str:
        if low is None or high is None:
            return "not recorded"
        return " to ".join(dict.fromkeys(self._quantity(round(end, 2), unit) for end in (low, high)))

    def _quantity(self, value: float | None, unit: str) -> str:
        return f"{typeset(plain(value or 0.0), self.mark)}{NO_BREAK}{unit}"

    def _difference(self, difference_k: float) -> str:
        size = significant(difference_k * degrees_per_kelvin(self.record.item.unit), 2)
        return f"{typeset(size, self.mark)}{NO_BREAK}{difference_unit(self.record)}"
