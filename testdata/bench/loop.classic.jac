# Integer arithmetic in a tight loop: Euclid's algorithm by subtraction and halving.
walker init {
    limit = 200000;
    count = 0;
    for first = 1 to first < limit by first += 1 {
        a = first;
        b = 2 * limit - 1;
        while a != 0 {
            if a % 2 == 0 { a = (a / 2).int; } elif a < b { gap = b - a; b = a; a = gap; } else { a = a - b; }
            count += 1;
        }
    }
    std.out(count);
}
