package assoc_test

import (
	"slices"
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/contract"
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/runtrace"
	"github.com/letsbuild/letsbuild/go-test-harness/scenario/property"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	inline "github.com/letsbuild/letsbuild/solutions/09-inline-counts"
	tagged "github.com/letsbuild/letsbuild/solutions/10-tagged-pointers"
	assoc "github.com/letsbuild/letsbuild/solutions/11-associated-objects"
)

// Any address will do for a key, since keys are only ever compared.
const collarKey, tagKey heap.Addr = 0x10, 0x20

func policyNames() map[assoc.Policy]string {
	return map[assoc.Policy]string{
		assoc.Assign: "Assign", assoc.RetainNonatomic: "RetainNonatomic", assoc.CopyNonatomic: "CopyNonatomic",
		assoc.Retain: "Retain", assoc.Copy: "Copy",
	}
}

type world struct {
	*contract.Cast
	rt    *assoc.Runtime
	table *assoc.Table
}

func start() world {
	runtrace.Label(collarKey, "collarKey")
	runtrace.Label(tagKey, "tagKey")
	h := heap.New()
	rt := assoc.NewRuntime(h)
	return world{contract.NewCast(h, rt.New), rt, rt.Associations}
}

// newCopiable returns an object whose copies are named "copy". Copying calls during first.
func (w world) newCopiable(t *thread.Thread, name string, during func(t *thread.Thread)) heap.Addr {
	return w.NewOf(t, name, heap.Class{Copy: func(t *thread.Thread, _ heap.Addr) heap.Addr {
		during(t)
		return w.New(t, "copy")
	}})
}

// handOver associates value with obj, and leaves the association its only owner.
func (w world) handOver(t *thread.Thread, obj, key, value heap.Addr) {
	w.table.Set(t, obj, key, value, assoc.Retain)
	w.rt.Release(t, value)
}

func (w world) stored(t *thread.Thread, obj, key heap.Addr) string {
	return w.Heap.Name(w.table.Of(t, obj)[key].Value)
}

func Test11_1_Policies(test *testing.T) {
	ex := exercise.Begin(test)
	for _, c := range []struct {
		policy assoc.Policy
		holds  string
		count  int
		deaths []string
	}{
		{assoc.Assign, "collar", 1, nil},
		{assoc.RetainNonatomic, "collar", 2, nil},
		{assoc.Retain, "collar", 2, nil},
		{assoc.CopyNonatomic, "copy", 1, []string{"copy"}},
		{assoc.Copy, "copy", 1, []string{"copy"}},
	} {
		ex.Advised("Relinquish undoes Acquire under "+policyNames()[c.policy],
			"An association owns exactly one thing or nothing: the value if its setter retains, and the copy, which is born with one owner, if it copies.", func(t *thread.Thread) {
				w := start()
				collar := w.newCopiable(t, "collar", func(*thread.Thread) {})
				a := w.table.Acquire(t, collar, c.policy)
				exercise.Equal(w.Heap.Name(a.Value), c.holds, "the association's value")
				exercise.Equal(a.Policy, c.policy, "the association's policy")
				exercise.Equal(w.rt.Count(t, collar), c.count, "after Acquire, the collar's count")
				w.table.Relinquish(t, a)
				w.WantDeaths("after Relinquish", c.deaths...)
				exercise.Equal(w.rt.Count(t, collar), 1, "after Relinquish, the collar's count")
			})
		ex.Case("nil and tagged pointers are held as they are under "+policyNames()[c.policy], func(t *thread.Thread) {
			w := start()
			for _, value := range []heap.Addr{heap.Nil, w.rt.Codec.Encode(tagged.NumberTag, 7)} {
				a := w.table.Acquire(t, value, c.policy)
				exercise.Equal(a.Value, value, "the association's value")
				w.table.Relinquish(t, a)
			}
		})
	}
}

func Test11_2_Set(test *testing.T) {
	ex := exercise.Begin(test)
	ex.Case("each object has a value for each key", func(t *thread.Thread) {
		w := start()
		dog, cat := w.New(t, "dog"), w.New(t, "cat")
		w.handOver(t, dog, collarKey, w.New(t, "collar"))
		w.handOver(t, dog, tagKey, w.New(t, "tag"))
		w.handOver(t, cat, collarKey, w.New(t, "ribbon"))
		w.WantDeaths("while the associations own their values")
		exercise.Equal(w.stored(t, dog, collarKey), "collar", "the dog's first value")
		exercise.Equal(w.stored(t, dog, tagKey), "tag", "the dog's second value")
		exercise.Equal(w.stored(t, cat, collarKey), "ribbon", "the cat's value")
		exercise.Equal(w.rt.Isa(t, dog)&inline.HasAssoc != 0, true, "HasAssoc in the dog's isa")
	})
	ex.Advised("an old value is given up under its own policy, not the new one's",
		"Whether a value is owned was settled when it was set, which is why its policy is stored with it.", func(t *thread.Thread) {
			w := start()
			dog, lent := w.New(t, "dog"), w.New(t, "lent")
			w.handOver(t, dog, collarKey, w.New(t, "owned"))
			w.table.Set(t, dog, collarKey, lent, assoc.Assign)
			w.WantDeaths("once an assigned value has replaced a retained one", "owned")
			w.handOver(t, dog, collarKey, w.New(t, "another"))
			w.WantDeaths("once a retained value has replaced the assigned one", "owned")
		})
	ex.Advised("setting the value that is there already is harmless",
		"As in chapter 1's setter, the old association may be the new value's only owner.", func(t *thread.Thread) {
			w := start()
			dog, collar := w.New(t, "dog"), w.New(t, "collar")
			w.handOver(t, dog, collarKey, collar)
			w.table.Set(t, dog, collarKey, collar, assoc.Retain)
			exercise.Equal(w.rt.Count(t, collar), 1, "owned only by the association, the collar's count")
		})
	ex.Case("the same value can be set again under another policy", func(t *thread.Thread) {
		w := start()
		dog, collar := w.New(t, "dog"), w.New(t, "collar")
		w.table.Set(t, dog, collarKey, collar, assoc.Assign)
		w.table.Set(t, dog, collarKey, collar, assoc.RetainNonatomic)
		exercise.Equal(w.rt.Count(t, collar), 2, "owned by the test and now by the association, the collar's count")
	})
	ex.Case("a tagged value marks its object like any other", func(t *thread.Thread) {
		w := start()
		dog := w.New(t, "dog")
		w.table.Set(t, dog, tagKey, w.rt.NewNumber(t, 7), assoc.Retain)
		exercise.Equal(w.rt.Isa(t, dog)&inline.HasAssoc != 0, true, "HasAssoc in the dog's isa")
	})
	ex.Advised("nil removes a key, and an object's map goes with its last key",
		"An object is in the table only while it has an association, and nil is not one.", func(t *thread.Thread) {
			w := start()
			dog := w.New(t, "dog")
			w.table.Set(t, dog, collarKey, heap.Nil, assoc.Retain)
			exercise.Equal(w.table.Len(t), 0, "after setting only nil, the number of objects in the table")
			exercise.Equal(w.rt.Isa(t, dog)&inline.HasAssoc != 0, false, "after setting only nil, HasAssoc in the dog's isa")
			w.handOver(t, dog, collarKey, w.New(t, "collar"))
			w.handOver(t, dog, tagKey, w.New(t, "tag"))
			w.table.Set(t, dog, collarKey, heap.Nil, assoc.Assign)
			w.WantDeaths("once one key is removed", "collar")
			exercise.Equal(len(w.table.Of(t, dog)), 1, "once one of two keys is removed, the number of the dog's keys")
			w.table.Set(t, dog, tagKey, heap.Nil, assoc.Assign)
			exercise.Equal(w.table.Len(t), 0, "once both keys are removed, the number of objects in the table")
		})
	ex.Case("a tagged pointer can have associations, though it has no isa", func(t *thread.Thread) {
		w := start()
		seven := w.rt.Codec.Encode(tagged.NumberTag, 7)
		w.handOver(t, seven, tagKey, w.New(t, "note"))
		exercise.Equal(w.stored(t, seven, tagKey), "note", "the tagged pointer's value")
	})
	ex.Race("a Copy method and an old value's dealloc may use the table",
		"A copy and a release both run somebody else's code, so they need the lock free.", func(t *thread.Thread) {
			w := start()
			dog, cat := w.New(t, "dog"), w.New(t, "cat")
			useTable := func(t *thread.Thread) { w.table.Set(t, cat, tagKey, heap.Nil, assoc.Assign) }
			old := w.NewOf(t, "old", heap.Class{Dealloc: func(t *thread.Thread, _ heap.Addr) { useTable(t) }})
			w.handOver(t, dog, collarKey, old)
			collar := w.newCopiable(t, "collar", useTable)
			t.Parallel(func(t *thread.Thread) { w.table.Set(t, dog, collarKey, collar, assoc.Copy) })
			w.WantDeaths("once the copy has replaced the old value", "old")
		})
	ex.Race("of two threads that replace one value, only one gives it up",
		"Can both threads find the same old association? Who then releases it, and who releases the one that was overwritten?", func(t *thread.Thread) {
			w := start()
			dog, old, red, blue := w.New(t, "dog"), w.New(t, "old"), w.New(t, "red"), w.New(t, "blue")
			w.table.Set(t, dog, collarKey, old, assoc.Retain)
			t.Parallel(
				func(t *thread.Thread) { w.table.Set(t, dog, collarKey, red, assoc.Retain) },
				func(t *thread.Thread) { w.table.Set(t, dog, collarKey, blue, assoc.Retain) })
			w.WantDeaths("while the test still owns all three values")
			exercise.Equal(w.rt.Count(t, red)+w.rt.Count(t, blue), 3, "with one of them in the table, the sum of red's and blue's counts")
		})
}

func Test11_3_Get(test *testing.T) {
	ex := exercise.Begin(test)
	ex.Case("a missing association is nil", func(t *thread.Thread) {
		w := start()
		dog := w.New(t, "dog")
		exercise.Equal(w.table.Get(t, dog, tagKey), heap.Nil, "Get on an object with no associations")
		exercise.Equal(w.table.Len(t), 0, "after that Get, the number of objects in the table")
		w.handOver(t, dog, collarKey, w.New(t, "collar"))
		exercise.Equal(w.table.Get(t, dog, tagKey), heap.Nil, "Get with another key")
	})
	for _, policy := range []assoc.Policy{assoc.Assign, assoc.RetainNonatomic, assoc.CopyNonatomic, assoc.Retain, assoc.Copy} {
		ex.Advised("the getter does what "+policyNames()[policy]+" says",
			"The caller releases nothing. Under an atomic policy its pool owns the value until the pop; under the others, no count changes.", func(t *thread.Thread) {
				w := start()
				dog := w.New(t, "dog")
				w.table.Set(t, dog, collarKey, w.newCopiable(t, "collar", func(*thread.Thread) {}), policy)
				value, extra := w.table.Of(t, dog)[collarKey].Value, 0
				if policy == assoc.Retain || policy == assoc.Copy {
					extra = 1
				}
				before, pool := w.rt.Count(t, value), w.rt.Pools.Of(t).Push()
				exercise.Equal(w.table.Get(t, dog, collarKey), value, "the result of Get")
				exercise.Equal(w.rt.Count(t, value), before+extra, "after Get, the value's count")
				w.rt.Pools.Of(t).Pop(pool)
				exercise.Equal(w.rt.Count(t, value), before, "after Get and the pop, the value's count")
			})
	}
	ex.Advised("a value may be a tagged pointer", "tb.counts takes only real objects; tb.objects takes any reference.", func(t *thread.Thread) {
		w := start()
		dog, seven := w.New(t, "dog"), w.rt.NewNumber(t, 7)
		w.table.Set(t, dog, tagKey, seven, assoc.Retain)
		exercise.Equal(w.table.Get(t, dog, tagKey), seven, "the result of Get")
	})
	ex.Advised("an object with a raw isa, or a tagged pointer, has associations too", "Neither has a HasAssoc flag to go by.", func(t *thread.Thread) {
		w := start()
		for _, obj := range []heap.Addr{w.NewOf(t, "antique", heap.Class{RawIsa: true}), w.rt.NewNumber(t, 7)} {
			w.handOver(t, obj, collarKey, w.New(t, "collar"))
			exercise.Equal(w.Heap.Name(w.table.Get(t, obj, collarKey)), "collar", "the result of Get")
		}
	})
	ex.Race("an atomic getter's result lives until the pop, whatever other threads set",
		"From the moment that A unlocks, B may release the value. A must own it by then.", func(t *thread.Thread) {
			w := start()
			dog := w.New(t, "dog")
			w.handOver(t, dog, collarKey, w.New(t, "collar"))
			t.Parallel(func(t *thread.Thread) {
				if collar := w.table.Get(t, dog, collarKey); collar != heap.Nil && w.rt.Isa(t, collar).IsDying() {
					exercise.Failf("Get returned the collar, which is dying")
				}
			}, func(t *thread.Thread) { w.table.Set(t, dog, collarKey, heap.Nil, assoc.Retain) })
			w.WantDeaths("once both threads have exited", "collar")
		})
}

func Test11_4_RemoveAll(test *testing.T) {
	ex := exercise.Begin(test)
	ex.Case("each of one object's values is given up under its policy", func(t *thread.Thread) {
		w := start()
		dog, cat := w.New(t, "dog"), w.New(t, "cat")
		w.table.RemoveAll(t, dog)
		w.handOver(t, dog, collarKey, w.New(t, "collar"))
		w.handOver(t, dog, tagKey, w.New(t, "tag"))
		w.table.Set(t, dog, 0x30, cat, assoc.Assign)
		w.handOver(t, cat, collarKey, w.New(t, "ribbon"))
		w.table.RemoveAll(t, dog)
		exercise.Sequence(slices.Sorted(slices.Values(w.Deaths())), []string{"collar", "tag"}, "the list of the dead, sorted,")
		exercise.Equal(w.table.Len(t), 1, "with only the cat's associations left, the number of objects in the table")
	})
	ex.Case("a tagged pointer's associations can be removed", func(t *thread.Thread) {
		w := start()
		seven := w.rt.NewNumber(t, 7)
		w.handOver(t, seven, tagKey, w.New(t, "note"))
		w.table.RemoveAll(t, seven)
		w.WantDeaths("after RemoveAll", "note")
	})
	ex.Race("a Set may race with RemoveAll",
		"Is the map that you release still the one that you took out? Look for a moment at which a Set could get in.", func(t *thread.Thread) {
			w := start()
			dog, collar, ribbon := w.New(t, "dog"), w.New(t, "collar"), w.New(t, "ribbon")
			w.table.Set(t, dog, collarKey, collar, assoc.Retain)
			t.Parallel(func(t *thread.Thread) { w.table.RemoveAll(t, dog) },
				func(t *thread.Thread) { w.table.Set(t, dog, collarKey, ribbon, assoc.Retain) })
			w.table.RemoveAll(t, dog)
			w.WantDeaths("while the test still owns the collar and the ribbon")
			exercise.Equal(w.rt.Count(t, ribbon), 1, "with no association left, the ribbon's count")
		})
	ex.Race("what a value's dealloc associates with the object stays",
		"Each release may run a dealloc that uses the table. What must be true of the lock, and of the object's map, by the first one?", func(t *thread.Thread) {
			w := start()
			dog := w.New(t, "dog")
			w.handOver(t, dog, collarKey, w.NewOf(t, "collar", heap.Class{Dealloc: func(t *thread.Thread, _ heap.Addr) {
				exercise.Equal(w.stored(t, dog, collarKey), "nil", "during the collar's dealloc, the dog's value")
				w.handOver(t, dog, tagKey, w.New(t, "late"))
			}}))
			t.Parallel(func(t *thread.Thread) { w.table.RemoveAll(t, dog) })
			exercise.Equal(w.stored(t, dog, tagKey), "late", "after RemoveAll, the value that the dealloc set")
		})
}

func Test11_5_Dispose(test *testing.T) {
	ex := exercise.Begin(test)
	advice := map[string]string{
		"non-pointer": "The chapter's table gives the reason for each step's place.",
		"raw":         "A raw isa has no HasAssoc, so it cannot prove that there are no associations.",
	}
	for _, kind := range []string{"non-pointer", "raw"} {
		ex.Advised("an object with a "+kind+" isa loses its fields, then its associations, then its weak variables",
			advice[kind], func(t *thread.Thread) {
				w := start()
				variable, field := w.Heap.Label(w.Heap.Alloc(t, heap.WordSize), "weakVariable"), w.New(t, "field")
				dog := w.NewOf(t, "dog", heap.Class{RawIsa: kind == "raw", Destruct: func(t *thread.Thread, _ heap.Addr) { w.rt.Release(t, field) }})
				w.rt.InitWeak(t, variable, dog)
				w.handOver(t, dog, collarKey, w.NewOf(t, "associated", heap.Class{Dealloc: func(t *thread.Thread, _ heap.Addr) {
					exercise.Equal(w.Heap.LoadRef(t, variable), dog, "while the associations go, the word in a weak variable")
				}}))
				w.rt.Release(t, dog)
				w.WantDeaths("after the dog's last release", "dog", "field", "associated")
				exercise.Equal(w.Heap.LoadRef(t, variable), heap.Nil, "at the end, the word in the weak variable")
				w.Heap.Free(t, variable)
				exercise.NoError(w.Heap.Leaks())
			})
	}
	ex.Advised("an association made during Destruct goes too",
		"Destruct runs other people's code, so an isa that was read before it may be out of date.", func(t *thread.Thread) {
			w := start()
			dog := w.NewOf(t, "dog", heap.Class{Destruct: func(t *thread.Thread, dog heap.Addr) {
				w.handOver(t, dog, collarKey, w.New(t, "late"))
			}})
			w.rt.Release(t, dog)
			w.WantDeaths("after the death of a dog whose isa had no HasAssoc until Destruct ran", "dog", "late")
		})
	ex.Case("an object whose isa shows no associations stays away from the table", func(t *thread.Thread) {
		w := start()
		// Only a lookup would find this association, since the isa has been made to deny it.
		dog := w.NewOf(t, "dog", heap.Class{Destruct: func(*thread.Thread, heap.Addr) {}})
		w.handOver(t, dog, collarKey, w.New(t, "hidden"))
		w.Heap.Store(t, dog, uint64(w.rt.Isa(t, dog)&^inline.HasAssoc))
		w.rt.Release(t, dog)
		w.WantDeaths("after the death of a dog whose isa has no HasAssoc", "dog")
	})
	ex.Case("the memory goes back through Counts.Free", func(t *thread.Thread) {
		w := start()
		dog, freed := w.NewOf(t, "dog", heap.Class{RawIsa: true}), heap.Nil
		w.rt.Free = func(_ *thread.Thread, obj heap.Addr) { freed = obj }
		w.rt.Release(t, dog)
		exercise.Equal(freed, dog, "the object that was passed to tb.counts.Free")
	})
	ex.Case("random scenarios agree with a model", func(*thread.Thread) { property.Check(assoc.Player, property.All) })
}
