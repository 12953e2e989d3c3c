"""Dissolved-gas analysis: is anything wrong (status), and if so what (methods and the combined answer)."""
