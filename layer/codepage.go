package layer

import (
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/encoding/unicode"
)

// codePage returns the decoder for a name in a .cpg file, or nil.
func codePage(name string) *encoding.Decoder {
	name = bareCodePage(name)
	switch name {
	case "UTF8", "65001":
		return unicode.UTF8.NewDecoder()
	case "932", "SJIS", "SHIFTJIS":
		return japanese.ShiftJIS.NewDecoder()
	case "936", "GBK", "GB2312", "GB18030":
		return simplifiedchinese.GB18030.NewDecoder()
	case "949", "EUCKR":
		return korean.EUCKR.NewDecoder()
	case "950", "BIG5":
		return traditionalchinese.Big5.NewDecoder()
	case "LATIN1":
		name = "88591"
	}
	for _, page := range charmap.All {
		if bareCodePage(fmt.Sprint(page)) == name {
			return page.NewDecoder()
		}
	}
	return nil
}

// bareCodePage makes "ANSI 1252", "cp1252" and "Windows-1252" one name.
func bareCodePage(name string) string {
	return strings.NewReplacer(" ", "", "-", "", "_", "", "ANSI", "", "OEM", "", "CP", "", "WINDOWS", "", "IBM", "",
		"CODE PAGE", "", "ISO", "").Replace(strings.ToUpper(name))
}

// driverCodePage names the code page of a language driver in a .dbf header.
// Drivers 3 and 87 stand for Windows-1252, but many programs write them over
// UTF-8, so they count as none.
func driverCodePage(id byte) string {
	for page, ids := range map[string]string{
		"437":  "\x01\x09\x0b\x0d\x0f\x11\x15\x18\x19\x1b",
		"850":  "\x02\x0a\x0e\x10\x12\x14\x16\x1a\x1d\x25\x37",
		"852":  "\x1f\x22\x23\x40\x64\x87",
		"860":  "\x24",
		"863":  "\x1c\x6c",
		"865":  "\x08\x17\x66",
		"866":  "\x26\x65",
		"874":  "\x50\x7c",
		"932":  "\x13\x7b",
		"936":  "\x4d\x7a",
		"949":  "\x4e\x79",
		"950":  "\x4f\x78",
		"1250": "\xc8",
		"1251": "\xc9",
		"1253": "\xcb",
		"1254": "\xca",
		"1255": "\x7d",
		"1256": "\x7e",
		"1257": "\xcc",
	} {
		if strings.IndexByte(ids, id) >= 0 {
			return page
		}
	}
	return ""
}
