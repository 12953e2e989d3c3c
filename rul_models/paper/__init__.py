"""Models of the paper insulation: its degree of polymerisation (DP) and how fast that falls."""
