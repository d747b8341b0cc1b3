package numeric

import (
	"crypto/rand"
	"crypto/sha512"
	"encoding/binary"
	"math/big"
	"math/bits"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

const stateWords = 624

// Generator is the Mersenne Twister, seeded and drawn from as Python does it.
// The zero Generator seeds itself at random.
type Generator struct {
	state     [stateWords]uint32
	next      int
	seeded    bool
	nextGauss Value // normal deviates are made in pairs
}

// Shared returns the run's own generator, which the module's functions draw from.
func Shared(t *Thread) *Generator { return value.Local[Generator](t) }

// Class implements [value.Object].
func (g *Generator) Class() *value.Class { return randomClass }

// Seed starts the sequence that belongs to a number, a string or bytes; for None, an unpredictable one.
func (g *Generator) Seed(t *Thread, seed Value) {
	n := new(big.Int)
	switch seed = value.Unwrap(seed); seed.Kind() {
	case value.KindUnset, value.KindNone:
		n.SetBytes([]byte(rand.Text()))
	case value.KindBool, value.KindInt, value.KindBigInt:
		n.Abs(asBig(t, seed))
	case value.KindFloat:
		n.SetUint64(value.Hash(t, seed))
	case value.KindStr, value.KindBytes:
		digest := sha512.Sum512([]byte(seed.Str()))
		n.SetBytes(append([]byte(seed.Str()), digest[:]...))
	default:
		value.Raise(value.TypeError, "The only supported seed types are: None,\nint, float, str, bytes, and bytearray.")
	}
	key := make([]uint32, max(1, (n.BitLen()+31)/32))
	digits := n.FillBytes(make([]byte, 4*len(key)))
	for i := range key {
		key[i] = binary.BigEndian.Uint32(digits[len(digits)-4*(i+1):])
	}
	g.mix(key)
}

func (g *Generator) mix(key []uint32) {
	s := &g.state
	s[0] = 19650218
	for i := 1; i < stateWords; i++ {
		s[i] = 1812433253*(s[i-1]^s[i-1]>>30) + uint32(i)
	}
	i := 1
	stir := func(factor, addend uint32) {
		s[i] = (s[i] ^ (s[i-1]^s[i-1]>>30)*factor) + addend
		if i++; i == stateWords {
			s[0], i = s[stateWords-1], 1
		}
	}
	for k := range max(stateWords, len(key)) {
		stir(1664525, key[k%len(key)]+uint32(k%len(key)))
	}
	for range stateWords - 1 {
		stir(1566083941, -uint32(i))
	}
	s[0], g.next, g.seeded, g.nextGauss = 1<<31, stateWords, true, value.Unset
}

func (g *Generator) word() uint32 {
	if !g.seeded {
		g.Seed(nil, value.None)
	}
	if s := &g.state; g.next == stateWords {
		for i := range stateWords {
			y := s[i]&(1<<31) | s[(i+1)%stateWords]&(1<<31-1)
			s[i] = s[(i+397)%stateWords] ^ y>>1 ^ y&1*0x9908b0df
		}
		g.next = 0
	}
	y := g.state[g.next]
	g.next++
	y ^= y >> 11
	y ^= y << 7 & 0x9d2c5680
	y ^= y << 15 & 0xefc60000
	return y ^ y>>18
}

func (g *Generator) float() float64 {
	high := g.word() >> 5
	return float64(uint64(high)<<26|uint64(g.word()>>6)) / (1 << 53)
}

func (g *Generator) bigBits(count int) *big.Int {
	digits := make([]byte, (count+31)/32*4)
	for end := len(digits); end > 0; end, count = end-4, count-32 {
		binary.BigEndian.PutUint32(digits[end-4:], g.word()>>max(0, 32-count))
	}
	return new(big.Int).SetBytes(digits)
}

// Below draws from 0 to n-1. It needs n > 0.
func (g *Generator) Below(n int) int {
	for count := bits.Len(uint(n)); ; {
		drawn := uint64(g.word() >> max(0, 32-count))
		if count > 32 {
			drawn |= uint64(g.word()>>(64-count)) << 32
		}
		if drawn < uint64(n) {
			return int(drawn)
		}
	}
}

func (g *Generator) belowValue(n Value) Value {
	if n.IsInt() {
		return value.Int(g.Below(int(n.Int())))
	}
	for {
		if drawn := g.bigBits(n.BigInt().BitLen()); drawn.Cmp(n.BigInt()) < 0 {
			return value.BigInt(drawn)
		}
	}
}

// Between is random.randint.
func (g *Generator) Between(t *Thread, low, high Value) Value {
	return g.inRange(t, low, value.Binary(t, value.OpAdd, value.AsInteger(t, high, ""), value.Int(1)), value.Int(1))
}

func (g *Generator) inRange(t *Thread, start, stop, step Value) Value {
	start, stop, step = value.AsInteger(t, start, ""), value.AsInteger(t, stop, ""), value.AsInteger(t, step, "")
	count, unit := value.Binary(t, value.OpSub, stop, start), step.Same(value.Int(1))
	if !unit {
		kit.Require(value.Truth(t, step), "zero step for randrange()")
		count = value.Unary(t, value.OpNeg, value.Binary(t, value.OpFloorDiv, value.Unary(t, value.OpNeg, count), step))
	}
	if !value.Less(t, value.Int(0), count) {
		args := []Value{start, stop, step}
		if unit {
			args = args[:2]
		}
		value.Raise(value.ValueError, "empty range in %s", kit.CallRepr(t, "randrange", args, nil))
	}
	drawn := g.belowValue(count)
	if !unit {
		drawn = value.Binary(t, value.OpMul, drawn, step)
	}
	return value.Binary(t, value.OpAdd, start, drawn)
}

// Choice is random.choice.
func (g *Generator) Choice(t *Thread, sequence Value) Value {
	n := value.Len(t, sequence)
	if n == 0 {
		value.Raise(value.IndexError, "Cannot choose from an empty sequence")
	}
	return value.GetItem(t, sequence, value.Int(g.Below(n)))
}

// Uniform is random.uniform.
func (g *Generator) Uniform(t *Thread, low, high Value) Value {
	a, b := value.AsFloat(t, low, ""), value.AsFloat(t, high, "")
	return value.Float(a + float64((b-a)*g.float()))
}
