package section

import (
	"context"
	"sync/atomic"

	"github.com/miter/miter/hpfc2d"
	"github.com/miter/miter/internal/parallel"
)

// Section is a face complex in a plane.
type Section struct {
	*hpfc2d.Complex
	Plane Plane

	// Area is that of the solid in the plane, whatever offsets lie around it.
	Area float64
}

// Output says how to store a result, and who hears of the work.
type Output struct {
	Store hpfc2d.Options

	// Unit, such as "mm", is the unit of length, for drawing to scale.
	Unit string

	// Progress, unless nil, is told the share of the work that is done, from any goroutine.
	Progress func(done float64)
}

func (o *Output) all(ctx context.Context, n int, one func(int) (*Section, error)) ([]*Section, error) {
	var done atomic.Int64
	return parallel.Map(n, func(i int) (*Section, error) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if o.Progress != nil {
			o.Progress(float64(done.Add(1)) / float64(n))
		}
		return one(i)
	})
}
