"""The arithmetic of a replacement plan: survival curves and costs in, years and counts out."""
