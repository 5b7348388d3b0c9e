"""From a cube to the tidy table, in which totals and further dimensions are gone and everyone counts once."""
