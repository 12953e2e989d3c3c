"""From findings to ranked faults, advised exams and a verdict."""
