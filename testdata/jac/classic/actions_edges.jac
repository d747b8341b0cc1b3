// The library at the edges of what it takes. docs/actions.md has the ordinary cases.
walker init {
    std.out([rand.sentence(0, 0), rand.text(-1, -1), rand.time("2020-01-01", "2020-01-01")]);

    std.out(date.quantize_to_week("2021-01-03T23:59:59.999999-08:00"), date.quantize_to_week("0001-01-07"));
    std.out(date.date_day_diff("2020-01-01 23:00", "2020-01-02 01:00"), date.date_day_diff("1970-01-01", "1969-12-31T12:00:00Z"));
    std.out(date.datetime_sub("2020-03-31", years=1.0, months=-11), date.datetime_add("2020-01-01", months=-13));

    std.out(vector.dot_product([], []), vector.dot_product([2 ^ 70, true], [2, 3]));
    std.out(vector.dot_product([[1, 0], [0, 2]], [3, 4]), vector.dot_product([[1, 0], [0, 2]], [[3, 4], [5, 6]]));
    std.out(vector.cosine_sim([0, 0], [1, 1]), vector.cosine_sim([0, 2], [[1, 0], [0, 5]]), vector.softmax([-1000, 1000]));
    std.out(vector.sort_by_key({"b": 1, "a": 2}), vector.sort_by_key([{"k": 1}, {"k": 2}], key_pos="k", reverse=true));
    // There are no more axes than rows or columns.
    std.out(vector.dim_reduce_apply([1, 2, 3], vector.dim_reduce_fit([[1, 2, 3], [3, 2, 1]], 5))[0].length);

    std.out(maths.cubert(-8), maths.log(1), maths.perm(3, null), maths.frexp(8).type, maths.prod([2 ^ 40, 2 ^ 40]));
    std.out(regex.findall("(a)(b)?", "aab"), regex.split("(,)|;", "a;b"), regex.finditer("A", "a", flags=2));
    std.out(regex.sub(pattern="", replace="-", string="é😀"), regex.subn("x", "", "a").type);

    for address in ["http://192.0.2.1:80/", "https://[2001:db8::1]", "http://ann:pw@bücher.example/?q=a", "http://localhost",
                    "http://a..test", "http://-a.test", "http://a.test:70000", "http://999.1.1.1", "//a.test", "http://a.test/b c", 5]:
        std.out(url.is_valid(address), address);
}
