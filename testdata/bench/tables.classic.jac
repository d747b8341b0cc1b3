# Classic Jac on lists and dictionaries: a sieve, a grid and a tally.
walker init {
    size = 1500000;
    prime = [true] * size;
    for i = 2 to i * i < size by i += 1 {
        if (prime[i]): for j = i * i to j < size by j += i: prime[j] = false;
    }
    tally = {};
    for i = 2 to i < size by i += 1 {
        if (prime[i]) {
            key = (i % 1000).str;
            if (key in tally): tally[key] += 1;
            else: tally[key] = 1;
        }
    }
    row = [1.0] * 1000;
    for r = 1 to r < 1000 by r += 1 {
        for c = 1 to c < 1000 by c += 1: row[c] = (row[c] + row[c - 1]) / 2 + r % 3;
    }
    std.out(tally.dict::keys.length, tally["997"], row[999].int);
}
