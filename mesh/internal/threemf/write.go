package threemf

import (
	"archive/zip"
	"compress/flate"
	"encoding/xml"
	"fmt"
	"io"

	"github.com/miter/miter/mesh/internal/model"
)

const contentTypes = xml.Header + `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
`

const relationships = xml.Header + `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="rel0" Target="/` + usualRoot + `" Type="` + rootRelation + `"/>
</Relationships>
`

// Write writes an object and a build item for each object that has triangles.
func Write(w io.Writer, objects []model.Object, unit string) error {
	if Millimeters(unit) == 0 {
		return fmt.Errorf("3MF has no unit %q", unit)
	}
	z := zip.NewWriter(w)
	z.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	for _, part := range []struct {
		name  string
		print func(model.Printer)
	}{
		{"[Content_Types].xml", func(p model.Printer) { p.Text(contentTypes) }},
		{"_rels/.rels", func(p model.Printer) { p.Text(relationships) }},
		{usualRoot, func(p model.Printer) { printModel(p, objects, unit) }},
	} {
		entry, err := z.Create(part.name)
		if err != nil {
			return err
		}
		p := model.NewPrinter(entry)
		part.print(p)
		if err := p.Flush(); err != nil {
			return err
		}
	}
	return z.Close()
}

func printModel(p model.Printer, objects []model.Object, unit string) {
	p.Text(xml.Header + `<model unit="` + unit + `" xml:lang="en-US" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">` + "\n")
	p.Text("<metadata name=\"Application\">Miter</metadata>\n<resources>\n")
	written := 0
	for _, o := range objects {
		if len(o.Triangles) > 0 { // the format has no empty mesh
			written++
			printObject(p, written, o)
		}
	}
	p.Text("</resources>\n<build>\n")
	for i := range written {
		p.Int(`<item objectid="`, i+1)
		p.Text("\"/>\n")
	}
	p.Text("</build>\n</model>\n")
}

func printObject(p model.Printer, id int, o model.Object) {
	p.Int(`<object type="model" id="`, id)
	if o.Name != "" {
		p.Text(`" name="`)
		_ = xml.EscapeText(p, []byte(o.Name)) // the printer keeps the error
	}
	p.Text("\">\n<mesh>\n<vertices>\n")
	for _, v := range o.Vertices {
		p.Float(`<vertex x="`, v.X)
		p.Float(`" y="`, v.Y)
		p.Float(`" z="`, v.Z)
		p.Text("\"/>\n")
	}
	p.Text("</vertices>\n<triangles>\n")
	for _, t := range o.Triangles {
		p.Int(`<triangle v1="`, int(t[0]))
		p.Int(`" v2="`, int(t[1]))
		p.Int(`" v3="`, int(t[2]))
		p.Text("\"/>\n")
	}
	p.Text("</triangles>\n</mesh>\n</object>\n")
}
