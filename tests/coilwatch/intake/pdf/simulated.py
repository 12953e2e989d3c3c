"""Prints simulated reports in many styles. Each comes with the results that went into it."""

import io
import random
from dataclasses import dataclass
from datetime import date
from xml.sax.saxutils import escape

from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

RULES = {
    "grid": [("GRID", (0, 0), (-1, -1), 0.5, "black")],
    "none": [],
    "across": [("LINEBELOW", (0, 0), (-1, -1), 0.5, "black")],
    "down": [("BOX", (0, 0), (-1, -1), 0.5, "black"), ("LINEAFTER", (0, 0), (-1, -1), 0.5, "black")],
    "stripes": [("ROWBACKGROUNDS", (0, 0), (-1, -1), ["white", "lightgrey"])],
}
LEFT, CENTRE, RIGHT = 0, 1, 2
NEW_PAGE = PageBreak()


@dataclass
class Style:
    rules: str = "grid"
    font: str = "Helvetica"
    size: int = 9
    align: int = LEFT
    valign: str = "MIDDLE"
    wraps: bool = False
    repeats_header: bool = True
    watermark: bool = False

    @classmethod
    def drawn(cls, chance):
        return cls(
            chance.choice(list(RULES)),
            chance.choice(["Helvetica", "Times-Roman", "Courier"]),
            chance.choice([7, 8, 9]),
            chance.choice([LEFT, CENTRE, RIGHT]),
            chance.choice(["TOP", "MIDDLE", "BOTTOM"]),
            *(chance.random() < 0.5 for _ in range(3)),
        )

    def paragraph(self, text, align=LEFT, size=None):
        size = size or self.size
        marked = escape(text).replace("{", "<super>").replace("}", "</super>").replace("₂", "<sub>2</sub>")
        return Paragraph(
            marked, ParagraphStyle("", fontName=self.font, fontSize=size, leading=1.2 * size, alignment=align)
        )

    def table(self, rows):
        """With `wraps`, a column is only as wide as its longest word, or as most of its longest text."""
        widths = []
        for column in zip(*rows, strict=True):
            whole = max(stringWidth(text, self.font, self.size) for text in column)
            word = max(stringWidth(word, self.font, self.size) for text in column for word in [*text.split(), ""])
            widths.append(16 + (max(word, 0.65 * whole) if self.wraps else whole))
        cells = [[self.paragraph(text, self.align if at else LEFT) for at, text in enumerate(row)] for row in rows]
        commands = [*RULES[self.rules], ("VALIGN", (0, 0), (-1, -1), self.valign)]
        return Table(cells, widths, style=commands, repeatRows=int(self.repeats_header), hAlign="LEFT", spaceAfter=12)


def printed(*parts, style=None, **document):
    """Return a PDF of titles (texts), labels (dicts) and tables (lists of rows)."""
    style, story = style or Style(), []
    for part in parts:
        if isinstance(part, str):
            story += [style.paragraph(part, size=style.size + 2), Spacer(1, 8)]
        elif isinstance(part, dict):
            story += [*(style.paragraph(f"{name}: {value}") for name, value in part.items()), Spacer(1, 10)]
        else:
            story.append(style.table(part) if isinstance(part, list) else part)

    def furnish(canvas, _):
        canvas.saveState()
        canvas.setFont(style.font, style.size)
        canvas.drawString(40, 575, "Simulated Testing Ltd")
        canvas.drawString(46, 28, "Form 12")
        canvas.drawString(200, 28, "Date: 30 Nov 2026")
        canvas.drawString(380, 28, f"Page {canvas.getPageNumber()} of 9")
        if style.watermark:
            canvas.rotate(35)
            canvas.setFont(style.font, 50)
            canvas.drawString(250, 150, "COPY 2026")
        canvas.restoreState()

    file = io.BytesIO()
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), 40)
    SimpleDocTemplate(file, pagesize=landscape(A4), invariant=True, **margins, **document).build(
        story, onFirstPage=furnish, onLaterPages=furnish
    )
    return file.getvalue()


# Exam, its names, unit, method, usual range, and what one of that unit is in the exam's own.
GASES = [
    ("h2", ["Hydrogen", "Hydrogen (H₂)", "H2"], "ppm", "IEC 60567", (5, 900), 1),
    ("ch4", ["Methane", "Methane (CH4)"], "ppm", "IEC 60567", (2, 400), 1),
    ("c2h4", ["Ethylene", "C2H4"], "ppm", "IEC 60567", (2, 300), 1),
    ("c2h2", ["Acetylene", "Acetylene (C₂H₂)"], "ppm", "IEC 60567", (2, 50), 1),
    ("co", ["Carbon monoxide", "Carbon Monoxide (CO)"], "ppm", "IEC 60567", (90, 900), 1),
    ("co2", ["Carbon dioxide", "Carbon Dioxide (CO₂)"], "ppm", "IEC 60567", (900, 9000), 1),
]
OIL = [
    ("water", ["Water content", "Moisture"], "mg/kg", "IEC 60814", (3, 40), 1),
    ("breakdown_d877", ["Dielectric breakdown voltage"], "kV", "ASTM D877", (25, 60), 1),
    ("interfacial_tension", ["Interfacial tension"], "mN/m", "ASTM D971", (20, 45), 1),
    ("furfural", ["2-Furfural", "2-FAL"], "ppb", "IEC 61198", (20, 900), 0.001),
]


def laboratory_report(seed):
    """Return a PDF, and its results by asset, day, position and exam."""
    chance = random.Random(seed)
    style = Style.drawn(chance)
    days = [date(2026 - back, chance.randint(1, 10), chance.randint(13, 28)) for back in range(chance.randint(1, 4))]
    days.sort(reverse=chance.random() < 0.5)
    form = chance.choice(["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d %b %Y", "%d-%b-%y"])
    dates = [day.strftime(form) for day in days]
    limit, limit_is_first = (
        chance.choice(["Limit", "Reference value", "Max.", "IEEE 90th percentile"]),
        chance.random() < 0.3,
    )
    dating = chance.choice(["header", "row", "label" if len(days) == 1 else "row"])
    results = {}

    def row(name, unit, method, values, bound):
        return [name, unit, method, *([bound, *values] if limit_is_first else [*values, bound])]

    def table(exams):
        rows = [row("Test", "Unit", "Method", dates if dating == "header" else ["Result"] * len(days), limit)]
        if dating == "row":
            rows.append(row("Date received", "", "", [day.replace(month=11).strftime(form) for day in days], ""))
            rows.append(row("Sample date", "", "", dates, ""))
            rows.append(row("Lab no.", "", "", [str(chance.randint(10000, 99999)) for _ in days], ""))
        for exam, names, unit, method, (low, high), factor in exams:
            cells = []
            for day in days:
                cell = str(chance.randint(low, high))
                if exam in ("c2h2", "furfural", "water") and chance.random() < 0.3:
                    cell = "-" if exam == "water" else chance.choice(["<1", "ND"])
                if cell != "-":
                    results["T7", day, "", exam] = round(int(cell) * factor, 6) if cell.isdecimal() else 0
                cells.append(cell)
            rows.append(row(chance.choice(names), unit, method, cells, str(high + 1)))
        return rows

    labels = {"Customer": "Mill", "Equipment ID": "T7", "Serial no.": "4471", "Report date": "28 Nov 2026"}
    if dating == "label":
        labels["Date sampled"] = dates[0]
    between = [NEW_PAGE, labels] if chance.random() < 0.5 else []
    remark = "Hydrogen above 100 ppm calls for a new sample within 30 days."
    parts = ["Oil analysis", labels, "Dissolved gases", table(GASES), *between, "Oil quality", table(OIL), remark]
    return printed(*parts, style=style), results


def instrument_report(seed):
    """Return a PDF whose tables run over several pages, and its results."""
    chance = random.Random(seed)
    style, day, results = Style.drawn(chance), date(2026, 9, 17), {}
    parts = ["Test report", {"Asset ID": "T7", "Serial no.": "4471", "Test date": "2026-09-17"}]
    parts += ["Test instrument", {"Serial no.": "991", "Manufacturer": "Simulated"}]
    for title, winding, taps in (
        ("HV winding resistance", "HV", chance.randint(9, 15)),
        ("LV winding resistance", "LV", 1),
    ):
        rows = [["Tap", "Phase", "Test current", "Resistance corrected to 75 °C"]]
        for tap in range(1, taps + 1):
            for phase in "ABC":
                milliohms = 1060 - 10 * tap + chance.randint(0, 5)
                cell = f"{milliohms / 1000:.3f} Ω" if milliohms >= 1000 else f"{milliohms:.1f} mΩ"
                rows.append([str(tap), phase, "10.0 A", cell])
                results["T7", day, f"{winding} phase {phase} tap {tap}", "winding_resistance_measured"] = (
                    milliohms / 1000
                )
        parts += [title, rows]
    rows = [["Bushing", "Test voltage", "C1 capacitance", "Power factor (%)", "Limit (%)"]]
    for bushing in ("H1", "H2", "H3"):
        picofarads, percent = chance.randint(3000, 5000) / 10, chance.randint(20, 150) / 100
        rows.append([bushing, "10 kV", f"{picofarads} pF", f"{percent:.2f}", "0.50"])
        results["T7", day, bushing, "bushing_c1_measured"] = picofarads
        results["T7", day, bushing, "bushing_power_factor"] = percent
    return printed(*parts, "Bushing C1 test", rows, style=style), results


def results_in(fleet):
    return {
        (asset_id, sample.taken and sample.taken.date(), sample.position or "", exam): round(value, 6)
        for asset_id, history in fleet.histories.items()
        for sample in history.samples
        for exam, value in sample.values.items()
    }
