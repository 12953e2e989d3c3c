"""What a record remembers: instructions stand, and problems persist, until something ends them."""
