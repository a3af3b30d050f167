package hpfc2d

import (
	"encoding/json"
	"fmt"
	"io"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/miter/miter/internal/parallel"
	"github.com/miter/miter/layer"
)

// DrawOptions says what to draw beside the features.
type DrawOptions struct {
	// Pixels adds the outline of each word pixel, with its word and depth.
	Pixels bool
}

// WriteGeoJSON writes the features of complexes as one collection.
func WriteGeoJSON(w io.Writer, opts DrawOptions, complexes ...*Complex) error {
	layers, err := draw(opts, complexes)
	if err != nil {
		return err
	}
	return layer.WriteGeoJSON(w, layers...)
}

// WriteSVG draws complexes side by side. The first one's properties "unit",
// "y_down" and "pack", if it has them, are those of [layer.SVGOptions].
func WriteSVG(w io.Writer, opts DrawOptions, complexes ...*Complex) error {
	layers, err := draw(opts, complexes)
	if err != nil {
		return err
	}
	var paper struct {
		Unit  string `json:"unit"`
		YDown bool   `json:"y_down"`
		Pack  bool   `json:"pack"`
	}
	if len(layers) > 0 {
		_ = json.Unmarshal(layers[0].Properties, &paper) // other properties mean the defaults
	}
	pixels := map[*layer.Feature]bool{}
	for k, l := range layers {
		for i := len(complexes[k].header.Features); i < len(l.Features); i++ {
			pixels[&l.Features[i]] = true
		}
	}
	style := func(f *layer.Feature) layer.Style {
		switch {
		case !pixels[f]:
			return layer.Style{}
		case f.Label == privateWord:
			return layer.Style{Stroke: "#c2554a", Weight: 0.3}
		}
		return layer.Style{Stroke: "#c2554a", Weight: 0.3, Text: f.Label}
	}
	return layer.WriteSVG(w, layer.SVGOptions{Unit: paper.Unit, YDown: paper.YDown, Pack: paper.Pack, Style: style}, layers...)
}

func draw(opts DrawOptions, complexes []*Complex) ([]*layer.Layer, error) {
	return parallel.Map(len(complexes), func(k int) (*layer.Layer, error) {
		l, err := complexes[k].Layer()
		if err != nil || !opts.Pixels {
			return l, err
		}
		for p := range complexes[k].Pixels() {
			corners := rectOf(p.Box).corners()
			l.Features = append(l.Features, layer.Feature{
				Label:      p.Word,
				Properties: fmt.Appendf(nil, `{"word":%q,"depth":%d}`, p.Word, p.Depth),
				Lines:      [][]r2.Vec{append(corners[:], corners[0])},
			})
		}
		return l, nil
	})
}
