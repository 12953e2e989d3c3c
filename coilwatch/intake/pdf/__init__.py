"""Reads reports in PDF: the words of the text layer become rows, and the rows become tables for the usual reader."""
