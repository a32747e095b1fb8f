# Writes an LP of `stages` stages of `goods` rows. Each good is made by two recipes from random goods of the stage
# before, so the factor is far larger than the model. Using every recipe once is feasible.
function random() { return (seed = (seed * 16807) % 2147483647) / 2147483647 }
BEGIN {
    seed = 1
    rows = stages * goods
    print "NAME chain\nROWS\n N cost"
    for (row = 0; row < rows; row++) print " E r" row
    print "COLUMNS"
    for (col = 0; col < 2 * rows; col++) {
        row = int(col / 2)
        print " x" col, "cost", 1 + int(9 * random()), "r" row, 1
        side[row] += 1
        for (quarter = 0; quarter < 4 && row >= goods; quarter++) {
            used = row - row % goods - goods + int((quarter + random()) * int(goods / 4))
            print " x" col, "r" used, -0.125
            side[used] -= 0.125
        }
    }
    print "RHS"
    for (row = 0; row < rows; row++) print " rhs r" row, side[row]
    print "BOUNDS"
    for (col = 0; col < 2 * rows; col++) print " UP bound x" col, 1.5
    print "ENDATA"
}
