"""Grades any result on record by its level alone, against the limits that hold for the asset now."""

from engine.assessment import Assessment
from engine.asset import Asset, Sample
from engine.grading.limits import compare
from engine.record.case import profile_of
from signatures.schema.base import GRADE_RANK, GRADES, Grade, OffNormal
from signatures.schema.knowledge import Knowledge

Thresholds = dict[OffNormal, float]


class LevelGrader:
    """For a table of old results. A finding weighs more: rises, earlier results and work since."""

    def __init__(self, assessment: Assessment, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        asset = Asset(assessment.id, assessment.type, dict(assessment.nameplate))
        self._limits = profile_of(asset, knowledge, assessment.as_of).limits
        # The latest sample chose the column of the gas standard's tables.
        self._gas_limits = {each.exam: each.above for each in assessment.findings if each.exam in knowledge.gas.gases}

    def thresholds(self, exam_id: str) -> tuple[Thresholds, Thresholds]:
        """Return the levels above which, and those below which, a result takes each grade."""
        if limit := self._limits.get(exam_id):
            return limit.above, limit.below
        return self._gas_limits.get(exam_id, {}), {}

    def grade(self, exam_id: str, sample: Sample) -> Grade | None:
        """Return the grade of one result of a sample, or None if no limit covers it."""
        value, exam = sample.values[exam_id], self._knowledge.exams[exam_id]
        if isinstance(value, str):
            return self._knowledge.grade_of_word(exam_id, value)
        for name, band in exam.not_graded_if.items():
            if isinstance(other := sample.values.get(name), int | float) and band.holds(other):
                return None
        if limit := self._limits.get(exam_id):
            return compare(abs(value) if exam.either_sign else value, limit)[0]
        if not (levels := self._gas_limits.get(exam_id)):
            return None
        is_real = value > self._knowledge.gas.noise_ppm.get(exam_id, 0)
        crossed = [GRADE_RANK[grade] for grade, level in levels.items() if is_real and value > level]
        return GRADES[max(crossed, default=0)]
