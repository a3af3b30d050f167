package isocontour

import "context"

// Decode returns the contours in a stream, with the same points on every CPU.
//
// Any prefix of a progressive stream decodes, to the last stage that it holds
// whole, and the result is then [Contours.Partial]. Before the first stage there
// are no curves. A damaged stream gives an error that wraps [ErrDamaged].
func Decode(ctx context.Context, data []byte) (*Contours, error) {
	in, err := unframe(data)
	if err != nil {
		return nil, err
	}
	s, complete, contours := &session{stream: in}, false, new(Contours)
	if in.nextChunk() {
		if complete, err = s.run(ctx); err != nil {
			return nil, err
		}
		contours = s.contours()
	}
	if complete == in.partial || len(in.chunks) > 0 {
		return nil, damaged("its stages and its length disagree")
	}
	if s.chains == nil {
		contours.h = nil // the outline's bands mean nothing without the curves
	}
	contours.Partial = in.partial
	return contours, nil
}
