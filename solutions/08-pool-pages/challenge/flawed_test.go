package challenge_test

import (
	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	pages "github.com/letsbuild/letsbuild/solutions/08-pool-pages"
)

// Each flawed stack is the sound one with a method or two replaced.

type crossesBoundaries struct{ *sound }

func (s crossesBoundaries) Autorelease(obj heap.Addr) heap.Addr {
	if slot, ok := s.nearTheTop(obj); ok && s.Entry(slot).Releases() < pages.MaxReleases {
		return s.addOne(slot)
	}
	return s.sound.Autorelease(obj)
}

type countWraps struct{ *sound }

func (s countWraps) Autorelease(obj heap.Addr) heap.Addr {
	if slot, ok := s.nearTheTop(obj); ok && s.Entry(slot).Releases() == pages.MaxReleases {
		return s.addOne(slot)
	}
	return s.sound.Autorelease(obj)
}

// nearTheTop finds obj's newest entry among the top few, in whichever pool.
func (s *sound) nearTheTop(obj heap.Addr) (slot heap.Addr, ok bool) {
	if s.Hot() == pages.NoPage || obj == heap.Nil {
		return 0, false
	}
	slot = s.Next(s.Hot())
	for range min(pages.LookBack, s.Used(s.Hot())) {
		if slot -= heap.WordSize; s.Entry(slot).Object() == obj {
			return slot, true
		}
	}
	return 0, false
}

func (s *sound) addOne(slot heap.Addr) (obj heap.Addr) {
	s.heap.Store(s.thread, slot, uint64(s.Entry(slot)+pages.OneMore))
	return s.Entry(slot).Object()
}

type placeholderIsHot struct{ *sound }

func (s placeholderIsHot) Pop(token heap.Addr) {
	if token == pages.Placeholder && s.Hot() != pages.NoPage {
		s.ReleaseUntil(s.Hot().Begin())
		return
	}
	s.sound.Pop(token)
}

type releasesAfterwards struct{ *sound }

func (s releasesAfterwards) Pop(token heap.Addr) {
	var taken []heap.Addr
	s.onRelease = func(obj heap.Addr) { taken = append(taken, obj) }
	s.sound.Pop(token)
	s.onRelease = s.release
	for _, obj := range taken {
		s.release(obj)
	}
}

type losesNewPages struct{ *sound }

func (s losesNewPages) Autorelease(obj heap.Addr) heap.Addr {
	if s.deallocsRunning > 0 && s.Used(s.Hot()) == pages.SlotsPerPage {
		return obj
	}
	return s.sound.Autorelease(obj)
}
