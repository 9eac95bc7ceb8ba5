package sheet

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"permctl/internal/base/english"
)

// A workbook holds a date as a serial, which is a number of days. A number under firstSerial is more likely to be a
// year or a count.
const firstSerial, lastSerial = 10_000, 2_958_465

// numberStyles turns a workbook's numbers and dates into the text that a spreadsheet shows.
type numberStyles struct {
	dayZero time.Time      // the day from which serials count
	formats []numberFormat // by the number of a cell's style

	// byValue picks the columns whose numbers must not be rounded or padded. It is nil until the header is known.
	byValue func(column int) bool
}

// numberFormat is a format such as "d-mmm-yy" or "#,##0.00", cut into its codes and its literal text.
type numberFormat []string

// builtInFormat returns a format that a workbook refers to by its number alone. Formats 14 and 22 follow the settings
// of the reader's computer, which the file does not hold, so they are written in the order that nobody can misread.
func builtInFormat(id string) string {
	return map[string]string{
		"1": "0", "2": "0.00", "3": "#,##0", "4": "#,##0.00", "9": "0%", "10": "0.00%",
		"14": "yyyy-mm-dd", "15": "d-mmm-yy", "16": "d-mmm", "17": "mmm-yy", "18": "h:mm AM/PM", "19": "h:mm:ss AM/PM",
		"20": "h:mm", "21": "h:mm:ss", "22": "yyyy-mm-dd h:mm",
	}[id]
}

func (w *workbook) readNumberStyles(part string) error {
	const longestFormat = 255 // Excel's own limit
	token := regexp.MustCompile(`(?i)"[^"]*"|\[[^\]]*\]|[\\_*].|general|am/pm|y+|m+|d+|h+|s+|[#0][#0,]*(\.0*#*)?|.`)
	custom, inCellStyles := map[string]string{}, false
	formatOf := cached(func(id string) numberFormat {
		tokens := token.FindAllString(cmp.Or(custom[id], builtInFormat(id)), -1)
		if end := slices.Index(tokens, ";"); end >= 0 { // the later sections are for zero and below
			return tokens[:end]
		}
		return tokens
	})
	for n, err := range w.nodes(part) {
		switch code := n.attribute("formatCode"); {
		case err != nil:
			return err
		case len(w.numbers.formats) > maxStyles:
			return pastLimit(w.name, maxStyles, "styles")
		case n.opens == "numFmt" && len(code) <= longestFormat && len(custom) < maxParts:
			custom[strconv.Itoa(number(n.attribute("numFmtId")))] = code
		case n.opens == "cellXfs", n.closes == "cellXfs":
			inCellStyles = n.opens != ""
		case n.opens == "xf" && inCellStyles:
			w.numbers.formats = append(w.numbers.formats, formatOf(strconv.Itoa(number(n.attribute("numFmtId")))))
		}
	}
	return nil
}

// text returns what a cell with a number shows. A format that is not understood counts as no format.
func (s *numberStyles) text(value string, style, column int) string {
	n, err := strconv.ParseFloat(value, 64)
	if err != nil {
		return value
	}
	var format numberFormat
	if style >= 0 && style < len(s.formats) {
		format = s.formats[style]
	}
	byValue, isDate := s.byValue != nil && s.byValue(column), slices.ContainsFunc(format, isDateCode)
	switch {
	case isDate && byValue && n >= firstSerial && n < lastSerial+1:
		return strings.TrimSuffix(timeOfSerial(s.dayZero, n).Format(time.DateTime), " 00:00:00")
	case byValue:
		return value
	case isDate && n >= 0 && n < lastSerial+1:
		return format.date(timeOfSerial(s.dayZero, n))
	case n > 0 && n < 1e15 && format.isPlainNumber():
		return format.number(n)
	case strings.Contains(value, "."): // a spreadsheet shows 15 digits, so 1.1000000000000001 is 1.1
		return strconv.FormatFloat(n, 'G', 15, 64)
	}
	return value
}

func timeOfSerial(dayZero time.Time, days float64) time.Time {
	const secondsInDay = 24 * 60 * 60
	return time.Unix(dayZero.Unix()+int64(math.Round(days*secondsInDay)), 0).UTC()
}

func isMidnight(at time.Time) bool { return at.Hour()+at.Minute()+at.Second() == 0 }

func isDateCode(token string) bool { return strings.ContainsAny(token[:1], "ymdhsYMDHS") }

func isDigitCode(token string) bool { return token[0] == '0' || token[0] == '#' }

// literal returns what a token that is not a code shows. Colours, locales and padding show nothing.
func literal(token string) string {
	switch token[0] {
	case '"', '\\':
		return strings.TrimSuffix(token[1:], `"`)
	case '[', '_', '*':
		return ""
	}
	return token
}

func (f numberFormat) date(at time.Time) string {
	layouts := map[string]string{
		"y": "06", "yy": "06", "yyy": "2006", "yyyy": "2006", "m": "1", "mm": "01", "mmm": "Jan", "mmmm": "January",
		"d": "2", "dd": "02", "ddd": "Mon", "dddd": "Monday",
		"h": "15", "hh": "15", "s": "5", "ss": "05", "am/pm": "PM",
	}
	if slices.ContainsFunc(f, func(token string) bool { return strings.EqualFold(token, "am/pm") }) {
		layouts["h"], layouts["hh"] = "3", "03"
	}
	var text strings.Builder
	afterHour := false
	for i, token := range f {
		code := strings.ToLower(token)
		beforeSecond := i+2 < len(f) && strings.EqualFold(f[i+2][:1], "s")
		switch layout := layouts[code]; {
		case layout == "":
			text.WriteString(literal(token))
			continue
		case (code == "m" || code == "mm") && (afterHour || beforeSecond):
			fmt.Fprintf(&text, "%0*d", len(code), at.Minute())
		case code == "h" && layout == "15":
			text.WriteString(strconv.Itoa(at.Hour()))
		default:
			text.WriteString(at.Format(layout))
		}
		afterHour = code[0] == 'h'
	}
	return text.String()
}

// isPlainNumber reports whether a format has one run of digits, and is neither a fraction nor scaled by a comma.
func (f numberFormat) isPlainNumber() bool {
	i := slices.IndexFunc(f, isDigitCode)
	return i >= 0 && !slices.ContainsFunc(f[i+1:], isDigitCode) && !strings.HasSuffix(f[i], ",") &&
		!slices.Contains(f, "?")
}

func (f numberFormat) number(n float64) string {
	if slices.Contains(f, "%") {
		n *= 100
	}
	var text strings.Builder
	for _, token := range f {
		if !isDigitCode(token) {
			text.WriteString(literal(token))
			continue
		}
		wholeCode, fractionCode, _ := strings.Cut(token, ".")
		scale := math.Pow10(len(fractionCode))
		whole, fraction, _ := strings.Cut(fmt.Sprintf("%.*f", len(fractionCode), math.Round(n*scale)/scale), ".")
		if strings.Contains(wholeCode, ",") {
			whole = english.Number(number(whole))
		}
		text.WriteString(strings.Repeat("0", max(0, strings.Count(wholeCode, "0")-len(whole))) + whole)
		if digits := max(strings.Count(fractionCode, "0"), len(strings.TrimRight(fraction, "0"))); digits > 0 {
			text.WriteString("." + fraction[:digits])
		}
	}
	return text.String()
}
