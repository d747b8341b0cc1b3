// Wrong arguments are errors that say what is wrong.
walker init {
    try { rand.time("2020-01-02", "2020-01-01"); } else with e { std.out(e.msg); }
    try { rand.time("2020-01-01", "2020-01-02T00:00:00+01:00"); } else with e { std.out(e.msg); }
    try { rand.sentence(5, 2); } else with e { std.out(e.msg); }
    try { date.quantize_to_day(20200101); } else with e { std.out(e.msg); }
    try { date.quantize_to_day("2021-02-29"); } else with e { std.out(e.msg); }
    try { date.datetime_add("2020-01-01", months=1.5); } else with e { std.out(e.msg); }
    try { date.datetime_add("2020-01-01", years=10 ^ 20); } else with e { std.out(e.msg); }
    try { date.datetime_add("2020-01-01", years=8000); } else with e { std.out(e.msg); }
    try { date.datetime_add("2020-01-01", month=13); } else with e { std.out(e.msg); }
    try { date.datetime_add("2020-01-01", weekday=7); } else with e { std.out(e.msg); }
    try { date.datetime_add("2020-01-01", dais=1); } else with e { std.out(e.msg); }
    try { date.datetime_sub("0001-01-01", seconds=1); } else with e { std.out(e.msg); }
    try { vector.dot_product([1, 2], [1]); } else with e { std.out(e.msg); }
    try { vector.dot_product(["a"], [2]); } else with e { std.out(e.msg); }
    try { vector.cosine_sim([[1, 2], [1]], [1, 2]); } else with e { std.out(e.msg); }
    try { vector.get_centroid([]); } else with e { std.out(e.msg); }
    try { vector.softmax([]); } else with e { std.out(e.msg); }
    try { vector.dim_reduce_fit([[]]); } else with e { std.out(e.msg); }
    try { vector.dim_reduce_fit([[1], [2]], 0); } else with e { std.out(e.msg); }
    try { vector.dim_reduce_fit([[1], ["nan".float]]); } else with e { std.out(e.msg); }
    try { vector.dim_reduce_apply([1], "gASV"); } else with e { std.out(e.msg); }
    try { vector.dim_reduce_apply([1], vector.dim_reduce_fit([[1, 2], [2, 1]])); } else with e { std.out(e.msg); }
    try { maths.gcd(4); } else with e { std.out(e.msg); }
    try { maths.log(-1, 2); } else with e { std.out(e.msg); }
    try { regex.sub("(", "", ""); } else with e { std.out(e.msg); }
    try { zip.decompress(""); } else with e { std.out(e.msg); }
    try { zip.decompress("eJzLSM3JyQcA"); } else with e { std.out(e.msg); }
    try { fh.read("nothing"); } else with e { std.out(e.msg); }
    try { fh.write(fh.new("a.txt"), "x"); } else with e { std.out(e.msg); }
    try { fh.open(fh.new("a.txt"), "q"); } else with e { std.out(e.msg); }
}
