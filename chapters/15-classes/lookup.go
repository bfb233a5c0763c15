package classes

import "github.com/letsbuild/letsbuild/go-test-harness/exercise"

// Own returns the method for sel that c itself has, or nil. It inherits nothing.
// A category's method hides the class's own, and any earlier category's.
func (c *Class) Own(sel Selector) *Method {
	// Exercise 15.1: replace the next line with your code.
	panic(exercise.NotWritten("15.1"))
}

// Lookup returns the method with which c's instances answer sel: that of the
// nearest class to have one, starting with c. If none has, it returns nil.
func (c *Class) Lookup(sel Selector) *Method {
	// Exercise 15.1: replace the next line with your code.
	panic(exercise.NotWritten("15.1"))
}

// Link sets Super and Meta in a new class and in its metaclass. super is linked
// already, or is nil if class is a root.
//
// Afterwards class methods are inherited just as instance methods are. A class
// that has no class method for a selector answers with its root's instance
// method, since a class is an object too. Every metaclass is an instance of its
// root's metaclass.
func Link(class, meta, super *Class) {
	// Exercise 15.2: replace the next line with your code.
	panic(exercise.NotWritten("15.2"))
}

// This line keeps the import in use after the last stub has gone.
var _ = exercise.NotWritten("")
