package scenario

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/runtrace"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

func (p *play) block(body []*statement, round int64) {
	outer := p.at
	for _, s := range body {
		p.at = position{statement: s, line: s.line, round: round}
		p.spend(1)
		if runtrace.Recording() {
			runtrace.Note("script, line %d: %s", s.line, p.script.Statement(s.line))
		}
		p.execute(s)
	}
	p.at = outer
}

func (p *play) execute(s *statement) {
	switch s.op {
	case opRepeat:
		p.repeat(s)
	case opThread:
		p.runThread(s)
	default:
		before := p.film.before()
		p.perform(s, p.fill(s.name))
		p.film.after(before)
	}
}

func (p *play) perform(s *statement, name string) {
	t := p.thread()
	switch s.op {
	case opNew:
		p.newObject(name, p.class)
	case opNewRaw:
		p.newObject(name, p.rawClass)
	case opTagged:
		p.newTagged(name, s.value)
	case opRetain, opRelease, opAutorelease:
		p.send(s, p.object(name))
	case opPush:
		p.push(name)
	case opPop:
		p.pop(name)
	case opSet:
		field := p.field(p.object(name), p.fill(s.key))
		p.assign(t, field, p.value(p.fill(s.value)))
	case opWeak:
		p.storeWeak(p.rt.StoreWeak, name, p.value(p.fill(s.value)))
	case opTryWeak:
		p.storeWeak(p.rt.StoreWeakOrNil, name, p.value(p.fill(s.value)))
	case opCopyWeak:
		from := p.weak(p.fill(s.value))
		p.rt.CopyWeak(t, p.newWeak(name), from)
	case opMoveWeak:
		from := p.weak(p.fill(s.value))
		p.rt.MoveWeak(t, p.newWeak(name), from)
	case opDestroyWeak:
		p.rt.DestroyWeak(t, p.weak(name))
		p.heap.Free(t, p.weaks[name])
		delete(p.weaks, name)
	case opAssociate:
		p.associate(p.object(name), p.fill(s.key), p.value(p.fill(s.value)))
	case opWhen:
		o := p.object(name)
		p.addRecord()
		o.blocks = append(o.blocks, whenBlock{s.body, p.at.round})
	default:
		p.print(p.show(s.op, name))
	}
}

func (p *play) newObject(name string, class *heap.Class) {
	p.checkUnused(name)
	if len(p.created) == maxObjects {
		p.fail(Invalid, "the script has passed the limit of %d objects", maxObjects)
	}
	o := &object{name: name, addr: p.heap.Label(p.rt.New(p.thread(), class), name), born: int32(p.at.line)}
	if !p.heap.IsLive(o.addr) {
		p.fail(Crashed, "the runtime's New returned %v, which is not a live block of the heap", o.addr)
	}
	p.created = append(p.created, o)
	p.bind(o)
}

func (p *play) newTagged(name, word string) {
	p.checkUnused(name)
	p.addRecord()
	digits := expand(word, p.at.round)
	payload, err := parsePayload(digits, digits)
	if err != nil {
		p.fail(Invalid, "%v", err)
	}
	p.bind(&object{name: name, addr: p.rt.Tag(payload), tagged: true})
}

// send makes a retain, release or autorelease, as often as s says.
func (p *play) send(s *statement, o *object) {
	t := p.thread()
	for i := range s.count {
		if i > 0 {
			p.spend(1)
			p.checkNotFreed(o)
		}
		switch s.op {
		case opRetain:
			p.rt.Retain(t, o.addr)
		case opRelease:
			p.rt.Release(t, o.addr)
		default:
			p.rt.Autorelease(t, o.addr)
			p.printWarnings()
		}
	}
}

func (p *play) printWarnings() {
	if log := p.rt.Warnings; log != nil && log.Len() > 0 {
		for line := range strings.Lines(log.String()) {
			p.spend(10)
			p.print(strings.TrimSpace(line))
		}
		log.Reset()
	}
}

func (p *play) push(name string) {
	if _, ok := p.pools[name]; !ok {
		p.addRecord()
	}
	p.spend(3) // an open pool costs memory even if its name is used again
	p.pools[name] = pool{p.rt.Push(p.thread()), p.thread(), p.steps}
	p.film.namePool(name)
}

// pop keeps the name, so that what a second pop does is up to the runtime.
func (p *play) pop(name string) {
	pool, ok := p.pools[name]
	if !ok {
		p.fail(Invalid, "there is no pool named %q%s", name, suggest(name, maps.Keys(p.pools)))
	}
	if pool.thread != p.thread() {
		p.fail(Crashed, "pool %s belongs to another thread: thread %s pushed it, and this is thread %s",
			name, pool.thread.Name(), p.thread().Name())
	}
	outer := p.popping
	if outer.thread == pool.thread && pool.pushedAt < outer.pushedAt {
		p.undermined = fmt.Sprintf("at line %d, a dealloc popped pool %s while a pool inside it was being drained", p.at.line, name)
	}
	p.popping = pool
	p.draining(func() { p.rt.Pop(pool.thread, pool.token) })
	if p.popping = outer; outer.thread == nil {
		p.undermined = "" // the runtime survived it
	}
}

func (p *play) draining(f func()) {
	outer := p.drain
	if outer == 0 {
		p.drain = p.at.line
	}
	f()
	p.drain = outer
}

func (p *play) field(o *object, name string) heap.Addr {
	if o.tagged {
		p.fail(Crashed, "%s is a tagged pointer, so it has no memory to keep a field in", o.name)
	}
	i := slices.Index(o.fields, name)
	if i < 0 {
		if i = len(o.fields); i == maxFields {
			p.fail(Invalid, "%s has no room for field %s: the limit is %d fields", o.name, name, maxFields)
		}
		o.fields = append(o.fields, name)
	}
	return p.rt.Field(o.addr, i)
}

func (p *play) storeWeak(store func(*thread.Thread, heap.Addr, heap.Addr) heap.Addr, name string, value heap.Addr) {
	if _, ok := p.weaks[name]; !ok {
		p.newWeak(name)
	}
	store(p.thread(), p.weak(name), value)
}

func (p *play) associate(o *object, key string, value heap.Addr) {
	p.addRecord()
	p.film.associate(o, key, value)
	p.rt.Associate(p.thread(), o.addr, p.key(key), value)
}

func (p *play) repeat(s *statement) {
	shown := roundsShown(s)
	var before scene
	p.nested(func() {
		for round := int64(1); round <= s.count; round++ {
			if round == shown+1 {
				before = p.film.pause()
			}
			p.spend(1)
			p.block(s.body, round)
		}
	})
	if s.count > shown {
		p.film.resume(s, s.count-shown, before)
	}
}

// runThread needs no goroutine, because the thread that starts it only waits.
func (p *play) runThread(s *statement) {
	if p.threadsStarted++; p.threadsStarted > maxThreads {
		p.fail(Invalid, "the script has passed the limit of %d threads", maxThreads)
	}
	t := thread.New(fmt.Sprint(p.threadsStarted + 1))
	p.threads = append(p.threads, t)
	p.film.threadStarted(t)
	p.nested(func() { p.block(s.body, p.at.round) })
	p.at.line = s.end
	before := p.film.before()
	p.draining(t.Exit)
	p.threads = p.threads[:len(p.threads)-1]
	p.film.threadExited(t, before)
}
