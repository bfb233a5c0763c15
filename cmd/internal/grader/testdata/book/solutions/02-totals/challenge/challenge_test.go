package challenge_test

import (
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/exercise"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	challenge "github.com/letsbuild/letsbuild/solutions/02-totals/challenge"
)

func Test2_A_Mean(test *testing.T) {
	exercise.Begin(test).Case("averages", func(*thread.Thread) { exercise.Equal(challenge.Mean(1, 2, 6), 3, "the mean") })
}
