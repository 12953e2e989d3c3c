"""Life models, laboratory fits and what-if questions."""
