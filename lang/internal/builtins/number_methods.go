package builtins

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// populateReal defines what ints and floats share.
func populateReal(c *value.Class, zero Value) {
	core := coreClass{c}
	itself := func(t *Thread, self Value) Value { return value.Unary(t, value.OpPos, core.inner(self)) }
	c.Getter("real", itself)
	c.Getter("imag", func(*Thread, Value) Value { return zero })
	c.Method("conjugate(self)", func(t *Thread, a []Value) Value { return itself(t, a[0]) })
	core.special("is_integer(self)", func(_ *Thread, self Value, _ []Value) Value {
		return value.Bool(!self.IsFloat() || math.Mod(self.Float(), 1) == 0)
	})
	core.special("as_integer_ratio(self)", func(t *Thread, self Value, _ []Value) Value {
		if !self.IsFloat() {
			return value.Tuple(value.Index(t, self), value.Int(1))
		}
		ratio := new(big.Rat).SetFloat64(self.Float())
		if math.IsNaN(self.Float()) {
			value.Raise(value.ValueError, "cannot convert NaN to integer ratio")
		} else if ratio == nil {
			value.Raise(value.OverflowError, "cannot convert Infinity to integer ratio")
		}
		return value.Tuple(value.BigInt(ratio.Num()), value.BigInt(ratio.Denom()))
	})
}

func populateInt(c *value.Class) {
	populateReal(c, value.Int(0))
	of := func(t *Thread, self Value) *big.Int { return value.ToBig(value.AsInteger(t, self, "self")) }
	c.Getter("numerator", value.Index)
	c.Getter("denominator", func(*Thread, Value) Value { return value.Int(1) })
	c.Method("bit_length(self)", func(t *Thread, a []Value) Value { return value.Int(of(t, a[0]).BitLen()) })
	c.Method("bit_count(self)", func(t *Thread, a []Value) Value {
		count := 0
		for _, word := range of(t, a[0]).Bits() {
			count += bits.OnesCount(uint(word))
		}
		return value.Int(count)
	})
	c.Method("to_bytes(self, length?, byteorder?, *, signed?)", func(t *Thread, a []Value) Value {
		return value.Bytes(string(inOrder(intToBytes(t, of(t, a[0]), intOr(t, a[1], 1), isOn(t, a[3])), a[2])))
	})
	classMethod(c, "from_bytes(cls, bytes, byteorder?, *, signed?)", func(t *Thread, a []Value) Value {
		data := inOrder([]byte(bytesFrom(t, a[1])), a[2])
		t.CheckInt(8 * len(data))
		n := new(big.Int).SetBytes(data)
		if isOn(t, a[3]) && len(data) > 0 && data[0] >= 0x80 {
			n.Sub(n, wholeRange(len(data)))
		}
		return value.Apply(t, a[0], value.BigInt(n))
	})
}

// wholeRange counts the numbers that fit in that many bytes.
func wholeRange(length int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(8*length)) }

func inOrder(bigEndian []byte, order Value) []byte {
	switch kit.StrOr(order, "byteorder", "big") {
	case "big":
	case "little":
		slices.Reverse(bigEndian)
	default:
		value.Raise(value.ValueError, "byteorder must be either 'little' or 'big'")
	}
	return bigEndian
}

func intToBytes(t *Thread, n *big.Int, length int, signed bool) []byte {
	if length < 0 {
		value.Raise(value.ValueError, "length argument must be non-negative")
	}
	t.CheckString(length)
	need := n.BitLen()
	switch {
	case n.Sign() < 0 && !signed:
		value.Raise(value.OverflowError, "can't convert negative int to unsigned")
	case n.Sign() < 0:
		need = new(big.Int).Not(n).BitLen() + 1
		n = new(big.Int).Add(n, wholeRange(length))
	case n.Sign() > 0 && signed:
		need++
	}
	if need > 8*length {
		value.Raise(value.OverflowError, "int too big to convert")
	}
	return n.FillBytes(make([]byte, length))
}

func populateFloat(c *value.Class) {
	populateReal(c, value.Float(0))
	coreClass{c}.special("hex(self)", func(_ *Thread, self Value, _ []Value) Value { return value.ASCII(hexFloat(self.Float())) })
	classMethod(c, "fromhex(cls, string, /)", func(t *Thread, a []Value) Value {
		sign, s := cutSign(plainNumber(value.AsStr(a[1], "fromhex() argument")))
		if s != "inf" && s != "infinity" && s != "nan" {
			if s = "0x" + strings.TrimPrefix(s, "0x"); !strings.Contains(s, "p") {
				s += "p0"
			}
		}
		f, err := strconv.ParseFloat(sign+s, 64)
		if err != nil {
			value.Raise(value.ValueError, "invalid hexadecimal floating-point string")
		}
		return value.Apply(t, a[0], value.Float(f))
	})
}

func hexFloat(f float64) string {
	const fractionBits, bias = 52, 1023
	sign, raw := "", math.Float64bits(math.Abs(f))
	if math.Signbit(f) {
		sign = "-"
	}
	exponent := int(raw >> fractionBits)
	switch {
	case math.IsInf(f, 0) || math.IsNaN(f):
		return value.FormatFloat(f)
	case f == 0:
		return sign + "0x0.0p+0"
	}
	return fmt.Sprintf("%s0x%d.%013xp%+d", sign, min(exponent, 1), raw&(1<<fractionBits-1), max(exponent, 1)-bias)
}
