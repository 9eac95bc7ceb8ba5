package reviewpage

import "permctl/internal/model/signoff"

// choices is one set of radio buttons, with a note.
type choices struct {
	Field   string // the anchor of the card or the person, under which the script keeps what is entered
	Options []option
}

type option struct {
	Decision signoff.Decision
	Label    string
}

func (p Page) choicesForCard(c *card) choices {
	if c.IsGroup() {
		return choices{c.Anchor, p.options(" all")}
	}
	return choices{c.Anchor, p.options("")}
}

func (p Page) choicesForOneOfGroup(person *cardPerson) choices {
	return choices{person.Anchor, append([]option{{Label: "As the group"}}, p.options("")...)}
}

// options lists the decisions that the review offers. The object follows each verb.
func (p Page) options(object string) []option {
	options := []option{{signoff.Keep, "Keep" + object}, {signoff.Change, "Change" + object}}
	if p.IsPartial() {
		options = append(options, option{signoff.RemoveHere, "Remove" + object + " from these workspaces"})
	}
	return append(options, option{signoff.Remove, "Remove" + object})
}
