"""What leaves the program: JSON, HTML pages, exports and webhook messages."""
