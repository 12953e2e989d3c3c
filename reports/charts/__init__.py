"""Where each mark of a chart goes. The templates in `charts.html` draw them."""
