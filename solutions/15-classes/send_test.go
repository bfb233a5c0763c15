package classes_test

import (
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	classes "github.com/letsbuild/letsbuild/solutions/15-classes"
)

func Test15_4_Dispatch(test *testing.T) {
	ex := exercise.Begin(test)
	ex.Case("MethodFor caches an inherited method in the class that asked", func(t *thread.Thread) {
		w := newWorld(t)
		bark := give(w.dog, "bark", nil)
		wantMethod(w.MethodFor(t, w.puppy, "bark"), bark, "Puppy's method for bark")
		wantMethod(w.puppy.Cache.Get(t, "bark"), bark, "afterwards, what Puppy's cache has for bark")
		wantMethod(w.MethodFor(t, w.puppy, "fly"), nil, "Puppy's method for fly")
		wantMethod(w.MethodFor(t, w.puppy, "sit"), nil, "Puppy's method for sit")
	})
	ex.Advised("a hit takes no lock", "This case holds rt.lock while it asks a second time. Every message in the program comes this way.", func(t *thread.Thread) {
		w := newWorld(t)
		bark := give(w.dog, "bark", nil)
		w.MethodFor(t, w.dog, "bark")
		w.locked(t, func() { wantMethod(w.MethodFor(t, w.dog, "bark"), bark, "the second answer") })
	})
	ex.Case("Dispatch starts at the receiver's class, which for a class is its metaclass", func(t *thread.Thread) {
		w := newWorld(t)
		bark, yap, breed := give(w.dog, "bark", nil), give(w.puppy, "bark", nil), give(w.dog.Meta, "breed", nil)
		wantMethod(w.Dispatch(t, w.object(t, w.dog, "rex"), "bark"), bark, "the method for [rex bark]")
		wantMethod(w.Dispatch(t, w.object(t, w.puppy, "pip"), "bark"), yap, "the method for [pip bark]")
		wantMethod(w.Dispatch(t, w.puppy.Object, "breed"), breed, "the method for [Puppy breed]")
	})
	ex.Case("a message to nil has no method, and is no error", func(t *thread.Thread) {
		w := newWorld(t)
		wantMethod(w.Dispatch(t, heap.Nil, "init"), nil, "the method for [nil init]")
		wantMethod(w.DispatchSuper(t, heap.Nil, w.dog, "init"), nil, "with a self of nil, the method for [super init]")
	})
	ex.Advised("super starts above the class in which the method was written", "pip is a Puppy. If super went by the receiver's class, Dog's method would call itself for ever.", func(t *thread.Thread) {
		w := newWorld(t)
		top, middle, pip := give(w.animal, "speak", nil), give(w.dog, "speak", nil), w.object(t, w.puppy, "pip")
		give(w.puppy, "speak", nil)
		wantMethod(w.DispatchSuper(t, pip, w.puppy, "speak"), middle, "in Puppy's method, [super speak]")
		wantMethod(w.DispatchSuper(t, pip, w.dog, "speak"), top, "in Dog's method, [super speak]")
	})
	ex.Case("an unknown selector panics, and leaves the lock free", func(t *thread.Thread) {
		w := newWorld(t)
		rex := w.object(t, w.dog, "rex")
		give(w.dog, "bark", nil)
		err := exercise.Panics[classes.UnrecognizedError]("[rex fly]", func() { w.Dispatch(t, rex, "fly") })
		exercise.Equal(err.Class.MethodName(err.Selector), "-[Dog fly]", "the method that the error names")
		err = exercise.Panics[classes.UnrecognizedError]("[super bark], which only Dog itself has,", func() { w.DispatchSuper(t, rex, w.dog, "bark") })
		exercise.Equal(err.Selector, "bark", "the error's selector")
		w.locked(t, func() {})
	})
	ex.Advised("+initialize runs before the first message, and may send messages itself", "rt.Initialize runs a method, and no method may run while rt.lock is held.", func(t *thread.Thread) {
		w := newWorld(t)
		give(w.dog.Meta, "breed", w.noting("breed"))
		give(w.dog, "bark", w.noting("bark"))
		give(w.dog.Meta, "initialize", func(t *thread.Thread, self heap.Addr) { w.Send(t, self, "breed") })
		w.Send(t, w.object(t, w.dog, "rex"), "bark")
		w.wantLog([]string{"breed Dog", "bark rex"}, "the list of methods that ran")
	})
	ex.Race("no thread gets past a +initialize that another is still running", "A hit asks no questions. What did rt.Initialize report to the thread that filled the cache?", func(t *thread.Thread) {
		w := newWorld(t)
		w.Initialize(t, w.animal)
		ready := thread.Word{Name: "ready"}
		give(w.dog.Meta, "breed", nil)
		give(w.dog.Meta, "initialize", func(t *thread.Thread, self heap.Addr) {
			w.Send(t, self, "breed")
			ready.Store(t, 1)
		})
		send := func(t *thread.Thread) {
			if w.MethodFor(t, w.dog.Meta, "breed"); ready.Load(t) == 0 {
				exercise.Failf("thread %s was given +[Dog breed] before +[Dog initialize] had finished", t.Name())
			}
		}
		t.Parallel(send, send)
	})
	ex.Race("a lookup never reads lists that are being changed", "Class.Lists needs rt.lock.", func(t *thread.Thread) {
		w := newWorld(t)
		w.Initialize(t, w.dog)
		bark := give(w.dog, "bark", nil)
		t.Parallel(w.rearranging(w.dog), func(t *thread.Thread) { wantMethod(w.MethodFor(t, w.dog, "bark"), bark, "Dog's method for bark") })
	})
	ex.Race("a category cannot be missed", "The category arrived, and emptied the cache, after the lookup and before the insert. What would have kept it out?", func(t *thread.Thread) {
		w := newWorld(t)
		w.Initialize(t, w.dog)
		give(w.dog, "bark", nil)
		newer := named("the category's bark", "bark")
		t.Parallel(func(t *thread.Thread) { w.MethodFor(t, w.dog, "bark") }, func(t *thread.Thread) {
			w.locked(t, func() {
				w.dog.Lists = append(w.dog.Lists, classes.MethodList{newer})
				w.dog.Forget(t)
			})
		})
		wantMethod(w.MethodFor(t, w.dog, "bark"), newer, "after both threads have finished, Dog's method for bark")
	})
}

func Test15_5_Attach(test *testing.T) {
	ex := exercise.Begin(test)
	newer := named("the category's bark", "bark")
	ex.Case("a category adds methods, replaces some, and leaves the rest", func(t *thread.Thread) {
		w := newWorld(t)
		give(w.dog, "bark", nil)
		sit, beg := give(w.dog, "sit", nil), named("the category's beg", "beg")
		w.Attach(t, w.dog, classes.MethodList{newer, beg})
		for _, m := range []*classes.Method{newer, sit, beg} {
			wantMethod(w.MethodFor(t, w.dog, m.Selector), m, "Dog's method for "+string(m.Selector))
		}
	})
	ex.Advised("no cache below the class keeps the old method", "An inherited method is cached in the class that received the message, however far down that is.", func(t *thread.Thread) {
		w := newWorld(t)
		give(w.animal, "bark", nil)
		family := []*classes.Class{w.animal, w.dog, w.class(t, "Seal", w.animal), w.puppy}
		for _, class := range family {
			w.MethodFor(t, class, "bark")
		}
		w.Attach(t, w.animal, classes.MethodList{newer})
		for _, class := range family {
			wantMethod(w.MethodFor(t, class, "bark"), newer, "after a category on Animal, "+class.Name+"'s method for bark")
		}
	})
	ex.Advised("a category on the root reaches the classes themselves", "The root's metaclass is one of the root's Subclasses.", func(t *thread.Thread) {
		w := newWorld(t)
		give(w.Root, "bark", nil)
		w.Send(t, w.puppy.Object, "bark")
		w.Attach(t, w.Root, classes.MethodList{newer})
		wantMethod(w.Dispatch(t, w.puppy.Object, "bark"), newer, "the method for [Puppy bark]")
	})
	for _, sel := range []classes.Selector{"bark", "sit"} {
		ex.Race("a thread that is caching "+string(sel)+" cannot bring the old bark back",
			"A miss holds rt.lock from its lookup to its last store. Is all of your Attach kept out of that stretch?", func(t *thread.Thread) {
				w := newWorld(t)
				give(w.dog, "bark", nil)
				give(w.dog, "sit", nil)
				if w.Initialize(t, w.puppy); sel != "bark" {
					w.MethodFor(t, w.puppy, "bark")
				}
				t.Parallel(
					func(t *thread.Thread) { w.MethodFor(t, w.puppy, sel) },
					func(t *thread.Thread) { w.Attach(t, w.dog, classes.MethodList{newer}) })
				wantMethod(w.MethodFor(t, w.puppy, "bark"), newer, "after Attach has returned, Puppy's method for bark")
			})
	}
}
