-- Double precision and speed, which such processors have only in software.
solution "wide" { from = frobgen.catalog.bessel_y(0), domain = { 0, 3 } }
