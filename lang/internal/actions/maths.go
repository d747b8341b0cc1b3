package actions

import (
	"math"

	"github.com/jsctl/jsctl/lang/internal/modules/numeric"
	"github.com/jsctl/jsctl/lang/value"
)

// defineMaths defines the functions of Python's math that classic Jac has.
func defineMaths(s *set) {
	module := value.NewModule("math")
	numeric.BuildMath(nil, module)
	for _, signature := range []string{
		"ceil(x)", "floor(x)", "trunc(x)", "fabs(x)", "exp(x)", "frexp(x)", "modf(x)", "ulp(x)", "isfinite(x)", "isinf(x)", "isnan(x)",
		"factorial(n)", "isqrt(n)", "comb(n, k)", "perm(n, k?)",
		"copysign(x, y)", "fmod(x, y)", "remainder(x, y)", "nextafter(x, y)", "ldexp(x, i)", "log(x, base?)",
		"fsum(iterable)", "prod(iterable, start?)", "isclose(a, b, rel_tol?, abs_tol?)",
	} {
		s.borrow(module, signature, tuplesAsLists)
	}
	for _, name := range []string{"gcd", "lcm"} {
		s.define(name+"(args)", func(t *value.Thread, a []value.Value) value.Value {
			return value.Apply(t, module.Get(name), value.AsList(a[0], "args").Items...)
		})
	}
	s.define("cubert(x)", func(t *value.Thread, a []value.Value) value.Value {
		x := value.AsFloat(t, a[0], "x")
		return value.Float(math.Copysign(value.Pow(math.Abs(x), 1.0/3), x)) // rounded as Jaseci's x ** (1 / 3), not as Cbrt
	})
}
