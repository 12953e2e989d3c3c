"""From facts to a verdict: the condition, instructions, action, dates and next exams."""
