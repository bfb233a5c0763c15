package scenario

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
)

// names holds what a script has made, under the names that it gave.
type names struct {
	objects map[string]*object
	weaks   map[string]heap.Addr
	pools   map[string]pool
	keys    map[string]heap.Addr
	byAddr  index
	created []*object // in order, without tagged pointers
	records int
}

func newNames() names {
	return names{
		objects: map[string]*object{},
		weaks:   map[string]heap.Addr{},
		pools:   map[string]pool{},
		keys:    map[string]heap.Addr{},
		byAddr:  index{runs: map[heap.Addr]*run{}, others: map[heap.Addr]*object{}},
	}
}

type object struct {
	name       string
	addr       heap.Addr
	fields     []string // in the order in which they were first set
	blocks     []whenBlock
	born, died int32 // lines
	deallocs   int8  // how often its dealloc has begun
	stage      Stage // of its death
	tagged     bool
	surplus    int8 // what its count read when no owner was left; only a figure notes it
}

type whenBlock struct {
	body  []*statement
	round int64
}

type pool struct {
	token    any
	thread   *thread.Thread
	pushedAt int // in steps
}

func (o *object) obituary() string {
	if o.deallocs == 0 {
		return o.name + " was freed without its dealloc being run"
	}
	return fmt.Sprintf("%s died at line %d", o.name, o.died)
}

func expand(word string, round int64) string {
	if !strings.Contains(word, "$") {
		return word
	}
	return strings.ReplaceAll(word, "$", strconv.FormatInt(round, 10))
}

// fill gives a name as it stands in this round.
func (p *play) fill(name string) string {
	name = expand(name, p.at.round)
	if len(name) > maxNameBytes {
		p.fail(Invalid, "the name %s is longer than the limit of %d bytes", quote(name), maxNameBytes)
	}
	return name
}

// object finds an object that has not been freed. It may be dying.
func (p *play) object(name string) *object {
	o := p.objects[name]
	if o == nil {
		p.fail(Invalid, "there is no object named %q%s", name, suggest(name, maps.Keys(p.objects)))
	}
	p.checkNotFreed(o)
	p.film.touch(o)
	return o
}

func (p *play) checkNotFreed(o *object) {
	if !o.tagged && !p.heap.IsLive(o.addr) {
		p.fail(Crashed, "%s, and cannot be used", o.obituary())
	}
}

func (p *play) value(name string) heap.Addr {
	if name == "" {
		return heap.Nil
	}
	if p.objects[name] == nil {
		known := append(slices.Collect(maps.Keys(p.objects)), "nil")
		p.fail(Invalid, "there is no object named %q%s", name, suggest(name, slices.Values(known)))
	}
	return p.object(name).addr
}

// checkUnused lets a name be taken over once its object has begun to die. A
// tagged pointer's name is always free, since nothing is lost with it.
func (p *play) checkUnused(name string) {
	if o := p.objects[name]; o != nil && !o.tagged && o.deallocs == 0 && p.heap.IsLive(o.addr) {
		p.fail(Invalid, "the name %s is taken: the object made at line %d is still alive", name, o.born)
	}
}

func (p *play) bind(o *object) {
	p.objects[o.name] = o
	p.byAddr.add(o)
	p.film.touch(o)
}

func (p *play) weak(name string) heap.Addr {
	variable, ok := p.weaks[name]
	if !ok {
		p.fail(Invalid, "there is no weak variable named %q%s", name, suggest(name, maps.Keys(p.weaks)))
	}
	p.film.touchWeak(name)
	return variable
}

func (p *play) newWeak(name string) heap.Addr {
	if _, ok := p.weaks[name]; ok {
		p.fail(Invalid, "there is already a weak variable named %s, and this statement needs a new one", name)
	}
	p.weaks[name] = p.word(name)
	return p.weak(name)
}

// key gives each name an address, since that is what keys are compared by.
func (p *play) key(name string) heap.Addr {
	if _, ok := p.keys[name]; !ok {
		p.keys[name] = p.word(name)
	}
	return p.keys[name]
}

func (p *play) word(name string) heap.Addr {
	p.addRecord()
	return p.heap.Label(p.heap.Alloc(p.thread(), heap.WordSize), name)
}

func (p *play) addRecord() {
	if p.records++; p.records > maxRecords {
		p.fail(Invalid, "the script has passed the limit of %d weak variables, pool names, tagged pointers, keys, associations and when blocks", maxRecords)
	}
}

// nameOf says what a reference points to, as "show weak" does.
func (p *play) nameOf(ref heap.Addr) string {
	if p.rt.Payload != nil && ref != heap.Nil {
		if payload, ok := p.rt.Payload(ref); ok {
			return fmt.Sprint("tagged ", payload)
		}
	}
	return p.heap.Name(ref)
}
