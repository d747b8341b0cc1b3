package value

import (
	"math"
	"math/cmplx"
	"strings"
)

// Complex is a complex number, as an Object.
type Complex complex128

// ComplexClass is the class of complex numbers.
var ComplexClass = NewBuiltinClass("complex", nil)

// Class implements [Object].
func (c Complex) Class() *Class { return ComplexClass }

// Truth implements [Truther].
func (c Complex) Truth(*Thread) bool { return c != 0 }

// Hash implements [Hasher].
func (c Complex) Hash(*Thread) uint64 { return hashFloat(real(c)) + 1000003*hashFloat(imag(c)) }

// Repr implements [Reprer].
func (c Complex) Repr(*Thread) string {
	part := func(f float64) string { return strings.TrimSuffix(FormatFloat(f), ".0") }
	imaginary := part(imag(c)) + "j"
	if real(c) == 0 && !math.Signbit(real(c)) {
		return imaginary
	}
	if imaginary[0] != '-' {
		imaginary = "+" + imaginary
	}
	return "(" + part(real(c)) + imaginary + ")"
}

// Unary implements [UnaryOperand].
func (c Complex) Unary(_ *Thread, op Op) Value {
	switch op {
	case OpNeg:
		return Wrap(-c)
	case OpPos:
		return Wrap(c)
	}
	return Unset
}

// Binary implements [Operand].
func (c Complex) Binary(_ *Thread, op Op, other Value, reflected bool) Value {
	a := c
	b, ok := other.Object().(Complex)
	if n := asNumber(Unwrap(other)); isNumeric(n.Kind()) {
		b = Complex(complex(toFloat(n), 0))
	} else if !ok {
		return Unset
	}
	if reflected {
		a, b = b, a
	}
	switch op {
	case OpEq:
		return Bool(a == b)
	case OpAdd:
		return Wrap(a + b)
	case OpSub:
		return Wrap(a - b)
	case OpMul:
		return Wrap(a * b)
	case OpDiv:
		if b == 0 {
			Raise(ZeroDivisionError, "complex division by zero")
		}
		return Wrap(a / b)
	case OpPow:
		return complexPower(complex128(a), complex128(b))
	}
	return Unset
}

func complexPower(base, exponent complex128) Value {
	n := real(exponent)
	if base == 0 && (n < 0 || imag(exponent) != 0) {
		Raise(ZeroDivisionError, "0.0 to a negative or complex power")
	}
	if imag(exponent) != 0 || n != math.Trunc(n) || math.Abs(n) > 100 {
		return Wrap(Complex(cmplx.Pow(base, exponent)))
	}
	result := complex(1, 0)
	for left := int(math.Abs(n)); left > 0; left >>= 1 {
		if left&1 != 0 {
			result *= base
		}
		base *= base
	}
	if n < 0 {
		result = 1 / result
	}
	return Wrap(Complex(result))
}
