package layer

import (
	"regexp"
	"strconv"
	"strings"
)

// projection names the coordinate system that a .prj file describes: by its
// EPSG code if it gives one or is a common system, and otherwise by its text.
func projection(prj []byte) string {
	text := strings.Join(strings.Fields(string(prj)), " ")
	if text == "" {
		return ""
	}
	if code := regexp.MustCompile(`(?i)(?:AUTHORITY|ID) ?\[ ?"EPSG" ?, ?"?(\d+)"? ?\] ?\]$`).FindStringSubmatch(text); code != nil {
		return "EPSG:" + code[1]
	}
	_, name, _ := strings.Cut(strings.ToUpper(text), `"`)
	name, _, _ = strings.Cut(name, `"`)
	if code := esriCode(strings.NewReplacer(" ", "", "_", "", "-", "", "/", "").Replace(name)); code != 0 {
		return "EPSG:" + strconv.Itoa(code)
	}
	return text
}

// esriCode returns the EPSG code for the letters and digits of a name, or 0.
func esriCode(name string) int {
	switch name {
	case "GCSWGS1984", "WGS84":
		return 4326
	case "GCSNORTHAMERICAN1983", "NAD83":
		return 4269
	case "GCSETRS1989", "ETRS89":
		return 4258
	case "WGS1984WEBMERCATORAUXILIARYSPHERE":
		return 3857
	case "ETRS1989LAEA":
		return 3035
	case "RGF1993LAMBERT93", "RGF93LAMBERT93":
		return 2154
	case "BRITISHNATIONALGRID":
		return 27700
	}
	datum, zone, _ := strings.Cut(name, "UTMZONE")
	n, err := strconv.Atoi(strings.TrimRight(zone, "NS"))
	north := strings.HasSuffix(zone, "N")
	switch {
	case err != nil || n < 1 || n > 60:
	case datum == "WGS1984" && north:
		return 32600 + n
	case datum == "WGS1984":
		return 32700 + n
	case datum == "NAD1983" && north && n <= 23:
		return 26900 + n
	case datum == "ETRS1989" && north && n >= 28 && n <= 37:
		return 25800 + n
	}
	return 0
}
