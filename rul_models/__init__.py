"""Life models and laboratory fits: numbers in, numbers out."""
