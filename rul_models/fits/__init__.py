"""Laboratory methods: each fits a table of measurements and calibrates one life model."""
