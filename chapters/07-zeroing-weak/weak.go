package weak

import (
	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// Uncomment when you need it:
// import sidetable "github.com/letsbuild/letsbuild/chapters/05-side-tables"

// Repoint is a weak store without the locking. The variable holds old.
// Afterwards it holds obj, or nil if obj refuses weak variables, and that value
// is the result. The rules of listing and marking (see [Refs]) hold for it, and
// at no moment is it listed twice. Storing old again is a store like any other.
//
// The caller has locked the stripes of old and obj, but only of those that can
// die.
func (r *Refs) Repoint(t *thread.Thread, variable, old, obj heap.Addr) heap.Addr {
	// Exercise 7.1: replace the next line with your code.
	panic(exercise.NotWritten("7.1"))
}

// ClearDeallocating makes obj's address fit for reuse: no weak variable leads to
// it, and s, its stripe, remembers nothing of it. Other threads see all of this
// happen or none. The caller holds no lock. obj may have weak variables even if
// its word is missing or unmarked, since chapter 9 keeps the mark elsewhere.
func (s *Stripe) ClearDeallocating(t *thread.Thread, h *heap.Heap, obj heap.Addr) {
	// Exercise 7.2: replace the next line with your code.
	panic(exercise.NotWritten("7.2"))
}

// Store is a whole weak store, with Repoint's effect and result, for a runtime
// whose only stripe is r.stripes.At(0). Other threads may be storing to the
// variable, loading it or destroying its object. The caller holds no lock.
func (r OneLock) Store(t *thread.Thread, variable, obj heap.Addr) heap.Addr {
	// Exercise 7.3: replace the next line with your code.
	panic(exercise.NotWritten("7.3"))
}

// LoadRetained is a weak load for such a runtime. It returns a value that the
// variable held during the call, and if that can die, the caller now owns it. An
// object that it is too late to own gives nil. The variable is never written.
// Other threads may be storing to it, or destroying its object.
func (r OneLock) LoadRetained(t *thread.Thread, variable heap.Addr) heap.Addr {
	// Exercise 7.3: replace the next line with your code.
	panic(exercise.NotWritten("7.3"))
}

// StoreWeakOrNil is OneLock.Store for any number of stripes. It keeps the rule of
// locking (see [Refs]) whatever the variable holds, and however often other
// threads change it meanwhile. No set of stores can deadlock.
func (r *Refs) StoreWeakOrNil(t *thread.Thread, variable, obj heap.Addr) heap.Addr {
	// Exercise 7.4: replace the next line with your code.
	panic(exercise.NotWritten("7.4"))
}

// StoreWeak is StoreWeakOrNil for a caller to whom a refusal is fatal. A
// refusal, and nothing else, ends in a panic with a RefusedError for obj. The
// variable is nil by then, and no lock is held.
func (r *Refs) StoreWeak(t *thread.Thread, variable, obj heap.Addr) heap.Addr {
	// Exercise 7.4: replace the next line with your code.
	panic(exercise.NotWritten("7.4"))
}

// LoadWeakRetained is OneLock.LoadRetained for any number of stripes. Whatever
// other threads do, it never touches a freed object, and never gives nil for a
// variable that pointed at one living object or another throughout.
func (r *Refs) LoadWeakRetained(t *thread.Thread, variable heap.Addr) heap.Addr {
	// Exercise 7.5: replace the next line with your code.
	panic(exercise.NotWritten("7.5"))
}

// InitWeak is StoreWeak for a new variable, which no other thread knows of yet.
// Its word holds garbage, which may look like an object's address. The garbage
// has no effect, not even on which locks are taken.
func (r *Refs) InitWeak(t *thread.Thread, variable, obj heap.Addr) heap.Addr {
	// Exercise 7.6: replace the next line with your code.
	panic(exercise.NotWritten("7.6"))
}

// InitWeakOrNil is to StoreWeakOrNil as InitWeak is to StoreWeak.
func (r *Refs) InitWeakOrNil(t *thread.Thread, variable, obj heap.Addr) heap.Addr {
	// Exercise 7.6: replace the next line with your code.
	panic(exercise.NotWritten("7.6"))
}

// DestroyWeak ends a variable's life. The runtime never touches its word again,
// so the caller may free it. What the word holds afterwards does not matter.
// Another thread may be destroying its object.
func (r *Refs) DestroyWeak(t *thread.Thread, variable heap.Addr) {
	// Exercise 7.6: replace the next line with your code.
	panic(exercise.NotWritten("7.6"))
}

// LoadWeak is a weak load for a caller that will not release the result. The
// object lives at least until the caller's autorelease pool is drained.
func (r *Refs) LoadWeak(t *thread.Thread, variable heap.Addr) heap.Addr {
	// Exercise 7.6: replace the next line with your code.
	panic(exercise.NotWritten("7.6"))
}

// CopyWeak takes a new variable (to) and an existing one (from). The new one
// becomes a weak variable in its own right, holding what a load of the existing
// one would give. The existing one and every count are left as they were. It
// never panics, though another thread may be releasing the last owner.
func (r *Refs) CopyWeak(t *thread.Thread, to, from heap.Addr) {
	// Exercise 7.6: replace the next line with your code.
	panic(exercise.NotWritten("7.6"))
}

// MoveWeak has a new variable (to) take the place of an existing one (from), which
// ends up nil. Each is then listed under what it points at and nowhere else, even
// if the object is dying or another thread is destroying it. No count changes,
// even for a moment, and the object never has more referrers than it began with.
func (r *Refs) MoveWeak(t *thread.Thread, to, from heap.Addr) {
	// Exercise 7.7: replace the next line with your code.
	panic(exercise.NotWritten("7.7"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
