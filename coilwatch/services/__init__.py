"""One function for each use case. The command line and the web app call these, and `coilwatch` exports them."""
