"""One summary row for each asset, for fleet lists."""
