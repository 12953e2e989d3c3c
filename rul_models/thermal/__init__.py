"""Oil and winding temperatures from load, and the ageing that the loading guides derive from them."""
