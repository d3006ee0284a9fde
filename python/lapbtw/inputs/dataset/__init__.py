"""Tables of measurements, distances or similarities, as `seriate` reads them."""
