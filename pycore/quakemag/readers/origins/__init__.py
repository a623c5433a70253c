"""Files that give origins and picks but no station magnitudes, with one module for each format."""
