package functional

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// cache is a function that remembers its results, the least recently used first.
type cache struct {
	wrapper
	results      value.Dict
	most         int // or -1
	typed        bool
	hits, misses int
}

var (
	cacheInfoClass = kit.NewRecordClass("functools.CacheInfo", "hits misses maxsize currsize")
	cacheClass     = kit.NewClass("functools._lru_cache_wrapper", func(class *value.Class) {
		bindLikeFunction(class)
		c := kit.Members[*cache]{Class: class}
		c.Do("cache_clear(self)", func(_ *Thread, c *cache, _ []Value) {
			c.results.Clear()
			c.hits, c.misses = 0, 0
		})
		c.Def("cache_info(self)", func(_ *Thread, c *cache, _ []Value) Value {
			most := value.Int(c.most)
			if c.most < 0 {
				most = value.None
			}
			return kit.NewRecord(cacheInfoClass, value.Int(c.hits), value.Int(c.misses), most, value.Int(c.results.Len()))
		})
	})
)

func lruCache(t *Thread, a []Value) Value {
	const usual = 128
	most, typed := -1, value.Truth(t, a[1])
	if builtins.IsCallable(a[0]) {
		return newCache(a[0], usual, typed)
	}
	if !a[0].IsNone() {
		most = max(0, kit.IntOr(t, a[0], usual))
	}
	return kit.Func("lru_cache(user_function)", func(_ *Thread, a []Value) Value { return newCache(a[0], most, typed) })
}

func newCache(fn Value, most int, typed bool) Value {
	return value.Wrap(&cache{wrapper: wrapper{fn: fn}, most: most, typed: typed})
}

func (c *cache) Class() *value.Class { return cacheClass }

func (c *cache) key(args []Value, names []string) Value {
	if len(args) == 1 && len(names) == 0 && (args[0].IsInt() || args[0].IsStr()) {
		return args[0]
	}
	parts := slices.Clone(args)
	if len(names) > 0 {
		parts = append(append(parts, cacheClass.Value()), kit.Strs(names)...) // the class keeps names apart from arguments
	}
	if c.typed {
		for _, arg := range args {
			parts = append(parts, value.ClassOf(arg).Value())
		}
	}
	return value.Tuple(parts...)
}

func (c *cache) Call(t *Thread, args []Value, names []string) Value {
	key := c.key(args, names)
	if result := c.results.Get(t, key); result.IsSet() {
		if c.hits++; c.most > 0 {
			c.results.Delete(t, key)
			c.results.Set(t, key, result)
		}
		return result
	}
	c.misses++
	result := callWrapped(t, c.fn, args, names)
	c.results.Set(t, key, result)
	if c.most >= 0 && c.results.Len() > c.most {
		cursor := c.results.Cursor(false)
		c.results.Delete(t, cursor.Next(t))
	}
	return result
}

// callWrapped bounds a recursion through wrappers alone. One through a Jac function is bounded by the call depth.
func callWrapped(t *Thread, fn Value, args []Value, names []string) Value {
	if fn.Function() == nil {
		t.Descend()
		defer t.Ascend()
	}
	return value.Call(t, fn, args, names)
}
