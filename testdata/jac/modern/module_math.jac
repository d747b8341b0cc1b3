import math;
import statistics;
import from attempts { attempt }

with entry {
    print(math.pi, math.e, math.tau, math.inf, -math.inf, math.nan);
    print(math.sqrt(2), math.cbrt(64), math.exp(1), math.pow(2, 0.5), math.hypot(3, 4, 12), math.dist((0, 0), (1, 1)));
    print(math.log(100, 10), math.log(8, 2), math.log2(1024), math.log10(0.001), math.log(10 ** 400));
    print(math.sin(1), math.cos(math.pi), math.tan(0.5), math.atan2(-1, -1), math.tanh(0.5), math.degrees(1), math.radians(180));
    print(math.floor(-2.5), math.ceil(-2.5), math.trunc(-2.5), math.floor(1e20), math.fmod(-7, 3), math.modf(2.5), math.frexp(12));
    print(math.factorial(25), math.comb(52, 5), math.perm(5, 2), math.gcd(12, 18, -8), math.lcm(4, 6), math.isqrt(10 ** 40));
    print(math.fsum([0.1] * 10), math.prod([1, 2, 3.0]), math.sumprod([1, 2], [3, 4]), math.copysign(1, -0.0));
    print(math.isclose(0.1 + 0.2, 0.3), math.isclose(0, 1e-9, abs_tol=1e-6), math.isnan(math.nan), math.isfinite(math.inf));
    attempt(math.sqrt, -1);
    attempt(math.log, 0);
    attempt(math.exp, 1000);
    attempt(math.factorial, -1);
    attempt(math.floor, math.inf);
    attempt(math.sqrt, "4");

    scores = [2, 4, 4, 4, 5, 5, 7, 9];
    print(statistics.mean(scores), statistics.fmean(scores), statistics.median(scores), statistics.mode(scores));
    print(statistics.pstdev(scores), statistics.stdev(scores), statistics.variance(scores), statistics.multimode("aabbc"));
    attempt(statistics.mean, []);
}
