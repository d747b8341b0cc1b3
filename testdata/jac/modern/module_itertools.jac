import from itertools {
    accumulate, batched, chain, combinations, combinations_with_replacement, compress, count, cycle, dropwhile,
    filterfalse, groupby, islice, pairwise, permutations, product, repeat, starmap, takewhile, tee, zip_longest
}
import from attempts { attempt }

def joined(rows: any) -> str {
    return " ".join("".join(row) for row in rows);
}

with entry {
    small = lambda n: int : n < 3;
    print(list(islice(count(10, 2.5), 3)), "".join(islice(cycle("ab"), 1, 8, 3)), list(repeat(0, 2)));
    print(list(chain("a", [1])), list(chain.from_iterable(["ab", "c"])), list(accumulate([3, 1, 4], max, initial=2)));
    print(list(takewhile(small, [1, 5, 2])), list(dropwhile(small, [1, 5, 2])), list(filterfalse(small, [1, 5])), list(compress("abc", [1, 0, 1])));
    print([(key, len(list(run))) for (key, run) in groupby("aaBbc", str.lower)], list(starmap(pow, [(2, 3)])));
    print(joined(pairwise("abc")), "|", joined(batched("abcde", 2)), "|", joined(zip_longest("abc", "x", fillvalue="-")));
    print(joined(product("ab", repeat=2)), "|", joined(permutations("abc", 2)));
    print(joined(combinations("abcd", 3)), "|", joined(combinations_with_replacement("ab", 2)), list(combinations("a", 2)), list(product()));
    (ahead, behind) = tee(count());
    print(next(ahead), next(ahead), next(behind));
    attempt(islice, "abc", -1);
    attempt(batched, "abc", 0);
}
