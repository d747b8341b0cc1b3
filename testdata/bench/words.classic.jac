# Formatting lines, splitting them, and counting the pieces in a dictionary.
walker init {
    seen = {};
    for i = 0 to i < 500000 by i += 1 {
        line = "user" + (i % 4001).str + ",page" + (i % 211).str + "," + (200 + i % 5).str;
        for piece in line.str::split(",") {
            seen[piece] = seen.dict::get(piece, 0) + 1;
        }
    }
    std.out(seen.keys.length, seen["page7"], seen["204"]);
}
