package classes

// Own returns the method for sel that c itself has, or nil. It inherits nothing.
// A category's method hides the class's own, and any earlier category's.
//
//letsbuild:exercise lookup
func (c *Class) Own(sel Selector) *Method {
	for i := len(c.Lists) - 1; i >= 0; i-- {
		for _, m := range c.Lists[i] {
			if m.Selector == sel {
				return m
			}
		}
	}
	return nil
}

// Lookup returns the method with which c's instances answer sel: that of the
// nearest class to have one, starting with c. If none has, it returns nil.
//
//letsbuild:exercise lookup
func (c *Class) Lookup(sel Selector) *Method {
	for ; c != nil; c = c.Super {
		if m := c.Own(sel); m != nil {
			return m
		}
	}
	return nil
}

// Link sets Super and Meta in a new class and in its metaclass. super is linked
// already, or is nil if class is a root.
//
// Afterwards class methods are inherited just as instance methods are. A class
// that has no class method for a selector answers with its root's instance
// method, since a class is an object too. Every metaclass is an instance of its
// root's metaclass.
//
//letsbuild:exercise metaclasses
func Link(class, meta, super *Class) {
	class.Super, class.Meta = super, meta
	if super == nil {
		meta.Super, meta.Meta = class, meta
	} else {
		meta.Super, meta.Meta = super.Meta, super.Meta.Meta
	}
}
