package value

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"reflect"
	"unsafe"
)

// Numbers hash to their value modulo this prime, as in CPython, so that equal
// numbers of different types hash alike and sets of them have CPython's order.
const (
	hashBits    = 61
	hashModulus = 1<<hashBits - 1
)

// Hash returns a number that is the same for equal values. It raises TypeError for a value that can change.
func Hash(t *Thread, v Value) uint64 {
	switch v.Kind() {
	case KindInt:
		return hashInt(v.Int())
	case KindStr, KindBytes:
		return hashString(v.Str())
	case KindInstance:
		return hashInstance(t, v)
	case KindTuple:
		return hashTuple(t, v.Tuple())
	case KindFloat:
		return hashFloat(v.Float())
	case KindBool:
		return v.bits & 1
	case KindNone:
		return 0xFCA86420
	case KindBigInt:
		return hashInt(new(big.Int).Rem(v.BigInt(), big.NewInt(hashModulus)).Int64())
	case KindSet:
		if !v.Set().Frozen {
			raiseUnhashable(v)
		}
		return v.Set().hash()
	case KindList, KindDict:
		raiseUnhashable(v)
	case KindObject:
		return hashObject(t, v)
	}
	return hashAddress(uintptr(v.ptr))
}

func raiseUnhashable(v Value) { Raise(TypeError, "unhashable type: '%s'", TypeName(v)) }

func hashAddress(address uintptr) uint64 { return bits.RotateLeft64(uint64(address), -4) }

func hashInstance(t *Thread, v Value) uint64 {
	class := t.classToCompare(v.Instance())
	if method := class.special(specialHash); method.IsSet() {
		return hashByMethod(t, v, method)
	}
	switch {
	case class.wraps != nil && !Unwrap(v).Same(v):
		return Hash(t, Unwrap(v))
	case class.enum != nil:
		return Hash(t, v.Instance().Slot(class.enum.nameSlot))
	}
	return hashAddress(uintptr(v.ptr))
}

// classToCompare leaves a stored node unloaded, unless its class could have a say in hashing or equality.
func (t *Thread) classToCompare(i *Instance) *Class {
	if i.class.Load != nil && t != nil && t.elementsCompare {
		return i.Class()
	}
	return i.class
}

func hashByMethod(t *Thread, v, method Value) uint64 {
	if method.IsNone() {
		raiseUnhashable(v)
	}
	result := Unwrap(callMember(t, method, v))
	if result.IsInt() {
		return result.bits
	}
	if !isInteger(result) {
		Raise(TypeError, "__hash__ method should return an integer")
	}
	return Hash(t, result)
}

func hashObject(t *Thread, v Value) uint64 {
	object := v.Object()
	if hasher, ok := object.(Hasher); ok {
		return hasher.Hash(t)
	}
	if method := object.Class().special(specialHash); method.IsSet() {
		return hashByMethod(t, v, method)
	}
	return hashAddress(Identity(v))
}

// Identity returns a number that no other living value has, as id() does.
func Identity(v Value) uintptr {
	if object := v.Object(); object != nil {
		if r := reflect.ValueOf(object); r.Kind() == reflect.Pointer {
			return r.Pointer()
		}
		return uintptr(unsafe.Pointer(object.Class()))
	}
	if v.ptr == nil || v.isNumber() {
		return uintptr(v.ptr) + uintptr(bits.RotateLeft64(v.bits, 8)>>1)
	}
	return uintptr(v.ptr)
}

func hashInt(n int64) uint64 {
	if uint64(n) < hashModulus {
		return uint64(n)
	}
	if n %= hashModulus; n == -1 {
		n = -2
	}
	return uint64(n)
}

func hashFloat(f float64) uint64 {
	switch {
	case f != f:
		return 0
	case math.IsInf(f, 0):
		return hashInt(int64(math.Copysign(314159, f)))
	}
	const mantissaBits = 53
	fraction, exponent := math.Frexp(math.Abs(f))
	mantissa := uint64(fraction * (1 << mantissaBits))
	turn := ((exponent-mantissaBits)%hashBits + hashBits) % hashBits
	h := int64((mantissa<<turn)&hashModulus | mantissa>>(hashBits-turn))
	if f < 0 {
		h = -h
	}
	return hashInt(h)
}

// hashString has no random seed, so that a set of strings prints alike in every run.
func hashString(s string) uint64 {
	const k0, k1, k2 = 0xa0761d6478bd642f, 0xe7037ed1a0b428db, 0x8ebc6af09c88c6e3
	data, word := unsafe.Slice(unsafe.StringData(s), len(s)), binary.LittleEndian
	seed := k0 ^ uint64(len(s))
	var a, b uint64
	switch n := len(data); {
	case n == 0:
		return 0
	case n < 4:
		a = uint64(data[0]) | uint64(data[n>>1])<<8 | uint64(data[n-1])<<16
	case n <= 8:
		a, b = uint64(word.Uint32(data)), uint64(word.Uint32(data[n-4:]))
	default:
		for rest := data; len(rest) > 16; rest = rest[16:] {
			seed = mix(word.Uint64(rest)^k1, word.Uint64(rest[8:])^seed)
		}
		a, b = word.Uint64(data[max(n-16, 0):]), word.Uint64(data[n-8:])
	}
	return mix(k2^uint64(len(s)), mix(a^k1, b<<8^b>>56^seed))
}

func mix(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return high ^ low
}

// hashTuple is the xxHash round that CPython uses.
func hashTuple(t *Thread, items []Value) uint64 {
	const prime1, prime2, prime5 = 11400714785074694791, 14029467366897019727, 2870177450012600261
	h := uint64(prime5)
	for _, item := range items {
		var lane uint64
		switch {
		case item.IsInt():
			lane = hashInt(item.Int())
		case item.IsStr() || t == nil:
			lane = Hash(t, item)
		default:
			t.Poll()
			t.Descend()
			lane = Hash(t, item)
			t.Ascend()
		}
		h = bits.RotateLeft64(h+lane*prime2, 31) * prime1
	}
	return h + (uint64(len(items)) ^ (prime5 ^ 3527539))
}
