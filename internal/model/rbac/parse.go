package rbac

import (
	"strconv"
	"strings"

	"permctl/internal/base/fault"
)

// ParseChoice finds text among a few lower-case words, in any letter case.
func ParseChoice[S ~string](noun, text string, choices ...S) (S, error) {
	for _, choice := range choices {
		if KeyOf(text) == Key(choice) {
			return choice, nil
		}
	}
	err := fault.Unknown(noun, S(text), choices)
	err.Code = fault.Invalid
	return "", err
}

// ParseBool reads on or off in any of the spellings that a toggle takes.
func ParseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "on", "enabled", "true", "yes":
		return true, nil
	case "off", "disabled", "false", "no":
		return false, nil
	}
	return false, fault.Invalidf("%q is neither true nor false", fault.Clip(text)).WithHint("Give true or false.")
}

// ParseCount reads a whole number from 0 up.
func ParseCount(text string) (int, error) {
	n, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		return 0, fault.Invalidf("%q is not a count", fault.Clip(text)).WithHint("Give a whole number from 0 up.")
	}
	return int(n), nil
}

// ParseRevision reads a revision number.
func ParseRevision(text string) (Revision, error) {
	n, err := strconv.ParseUint(text, 10, 62)
	if err != nil {
		return 0, fault.Invalidf("%q is not a revision number", fault.Clip(text)).
			WithHint("To see the revisions:").WithCommand("log")
	}
	return Revision(n), nil
}
