"""Written reports and exported lists."""
