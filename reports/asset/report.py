"""One asset's report, section by section. A written report has them all, and the web app one to a tab."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from markupsafe import Markup

from engine.assessment import Assessment, RankedFault
from engine.planning.choices import price_choices
from engine.planning.steering import Policy
from reports.asset.findings import finding_behind, result_rows
from reports.asset.grid import Grid, Percentile, ShownSample, latest_samples, results_grid
from reports.asset.overview import family_standings, leading_exam, overview_exams, reasons_of
from reports.asset.topics import GAS, exams_of_topic, topics_with_results
from reports.charts.duval import duval_charts
from reports.charts.life import cooling_plot, dp_plot, survival_plot, thermal_plots
from reports.charts.parts import part_plots
from reports.charts.time_lines import FULL, NARROW, WIDE, ChartView
from reports.charts.traces import trace_plots
from reports.charts.trends import LargeChart, exam_chart, gas_chart, has_trend, trend_plots
from reports.environment import render
from reports.instructions import retired_text, timeline
from reports.links import Links
from reports.work import Remark, ReportedWork
from rul_models.interface import Estimate
from signatures.schema.knowledge import Knowledge

SampleSource = Callable[[Sequence[str], int], list[ShownSample]]
"""Gives the samples of so many dates on which any of some exams was made."""

WRITTEN_DATES = 6
"""So many columns of results fit across a printed page."""


@dataclass(frozen=True)
class AssetReport:
    """The sections of a report. Each is worked out only when it is asked for."""

    assessment: Assessment
    knowledge: Knowledge
    links: Links
    work: Sequence[ReportedWork] = ()
    remarks: Sequence[Remark] = ()
    percentiles: Mapping[str, Percentile] = field(default_factory=dict)
    view: ChartView = field(default_factory=ChartView)
    fault_slot: Callable[[RankedFault], Markup] | None = None
    """What it returns is put beside each fault."""
    plan_policy: Policy = field(default_factory=Policy)
    """The prices of the adopted plan, which the choices use."""

    def whole(self) -> Markup:
        """Return the written report: a first page that stands alone, and then every section."""
        return self._render("body", timeline=timeline(self.assessment, self.knowledge))

    @property
    def topics(self) -> dict[str, str]:
        """The title of each topic that has results."""
        return topics_with_results(self.assessment, self.knowledge)

    def exams_of(self, topic: str | None) -> list[str]:
        """Return the exams in a topic's grid, or for None those in the overview's."""
        if topic is None:
            return overview_exams(self.assessment, self.knowledge)
        return exams_of_topic(topic, self.knowledge)

    def grid(self, topic: str | None, dates: int = WRITTEN_DATES, source: SampleSource | None = None) -> Grid:
        """Return the grid of so many dates. Without a `source`, the samples are the assessment's last ones."""
        source = source or partial(latest_samples, self.assessment, self.knowledge)
        exam_ids, lead = self.exams_of(topic), leading_exam(self.assessment, self.knowledge)
        samples = source(exam_ids, dates)
        if topic is None and lead:
            # Frequent gas samples must not push out the result that the verdict rests on.
            shown = {each.sample.taken for each in samples}
            samples += [each for each in source([lead], 1) if each.sample.taken not in shown]
        return results_grid(self.assessment, self.knowledge, samples, exam_ids, self.percentiles)

    def chart(self, topic: str | None) -> LargeChart | None:
        """Return a topic's large chart. The overview's is of what the leading problem rests on, or of the gases."""
        assessment, knowledge = self.assessment, self.knowledge
        lead = leading_exam(assessment, knowledge) if topic is None else None
        if lead and _is_of_traces(lead, knowledge) and assessment.traces:
            position = assessment.causes[0].position
            at = next((n for n, pair in enumerate(assessment.traces) if pair.measured.position == position), 0)
            return LargeChart(trace_plots(assessment, WIDE)[at], trace_plots(assessment, NARROW)[at])
        if lead and (wide := part_plots(assessment, knowledge, [lead], WIDE)):
            return LargeChart(wide[0], part_plots(assessment, knowledge, [lead], NARROW)[0])
        if lead and has_trend(assessment, lead):
            return exam_chart(assessment, knowledge, lead, self.view, WIDE)
        return gas_chart(assessment, knowledge, self.view, FULL if topic else WIDE) if topic in (None, GAS) else None

    def overview(self, evidence: Markup) -> Markup:
        """Return what to do and why, around the chart and the grid in `evidence`."""
        assessment = self.assessment
        standings = family_standings(assessment, self.knowledge)
        reasons = reasons_of(assessment, self.knowledge)
        return self._render("overview", evidence=evidence, reasons=reasons, standings=standings)

    def diagnosis(self) -> Markup:
        """Return the rules that fired, the tests to run, and the faults with their evidence."""
        return self._render("diagnosis", finding_behind=partial(finding_behind, self.assessment))

    def results(self, topic: str) -> Markup:
        """Return a topic's small charts and standing results, and for the gases what the methods make of them."""
        assessment, knowledge, exam_ids = self.assessment, self.knowledge, self.exams_of(topic)
        has_traces = any(_is_of_traces(key, knowledge) for key in exam_ids)
        plots = trend_plots(assessment, knowledge, exam_ids, self.view) + part_plots(assessment, knowledge, exam_ids)
        return self._render(
            "results",
            plots=plots,
            trace_plots=trace_plots(assessment) if has_traces else [],
            results=result_rows(assessment, knowledge, exam_ids),
            has_gases=topic == GAS and assessment.dga is not None,
            duval=duval_charts(assessment, knowledge) if topic == GAS else [],
        )

    @property
    def has_life(self) -> bool:
        """Whether anything can be said of the remaining life."""
        return bool(self.assessment.life or self.assessment.life_skipped or self.assessment.health)

    def life(self) -> Markup:
        """Return the section on remaining life."""
        assessment = self.assessment
        path = next((estimate.dp_path for estimate in assessment.life if estimate.dp_path), None)
        history = next((estimate.thermal_history for estimate in assessment.life if estimate.thermal_history), None)
        survival, cooling = assessment.survival, assessment.cooling
        return self._render(
            "life",
            choices=[] if self.retired else price_choices(assessment, self.knowledge, self.plan_policy),
            dp_plot=dp_plot(path, assessment.as_of) if path else None,
            survival_plot=survival_plot(survival, assessment.as_of) if survival and survival.curve else None,
            cooling_plot=cooling_plot(cooling) if cooling and cooling.daily else None,
            thermal_plots=thermal_plots(history) if history else [],
        )

    def work_done(self) -> Markup:
        """Return the work items, inspections and notes."""
        return self._render("work")

    def nameplate(self) -> Markup:
        """Return the nameplate, what was set aside or assumed, and the sources."""
        return self._render("nameplate", sources=_sources(self.assessment, self.knowledge))

    @property
    def retired(self) -> str:
        """What is said of a retired unit."""
        return retired_text(self.assessment, self.knowledge)

    @property
    def _headline(self) -> Estimate | None:
        return next((estimate for estimate in self.assessment.life if estimate.headline), None)

    def _render(self, section: str, **values: Any) -> Markup:
        return render(
            f"asset/{section}.html",
            report=self,
            asset=self.assessment,
            knowledge=self.knowledge,
            links=self.links,
            work=self.work,
            remarks=self.remarks,
            fault_slot=self.fault_slot,
            retired=self.retired,
            headline=self._headline,
            **values,
        )


def _is_of_traces(exam_id: str, knowledge: Knowledge) -> bool:
    return knowledge.exams[exam_id].family == "frequency_response"


def _sources(assessment: Assessment, knowledge: Knowledge) -> dict[str, list[str]]:
    """Each source that this assessment leans on, with what it was used for."""
    uses = [(each.origin, knowledge.exams[each.method or each.exam].title) for each in assessment.findings]
    uses += [(fault.origin, "Fault signatures") for fault in assessment.faults]
    for verdict in assessment.dga.verdicts if assessment.dga else ():
        if verdict.zone:
            uses.append((knowledge.cite(knowledge.gas.methods[verdict.method].origin), verdict.title))
    for estimate in assessment.life:
        if origin := knowledge.rul_signatures[estimate.signature].origin:
            uses.append((knowledge.cite(origin), estimate.title))
    if assessment.health:
        uses.append((knowledge.cite(knowledge.health.origin), "Health score"))
    sources: dict[str, list[str]] = {}
    for source, use in dict.fromkeys(uses):
        if source:
            sources.setdefault(source, []).append(use)
    return sources
