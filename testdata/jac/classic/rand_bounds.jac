// The bounds of rand.integer are whole numbers of either type.
walker init {
    for bounds in [[1, 50], [1.0, 100 / 2], [true, 50], [-3.0, -3], [1, 2.5], ["nan".float, 1], [1, "inf".float], ["1", 2], [1, null], [5, 1]] {
        rand.seed(7);
        try { std.out(rand.integer(bounds[0], bounds[1])); } else with e { std.out(e["msg"]); }
    }
}
