package record

import (
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/remote/config"
	"permctl/internal/storage/backend"
)

// Profile is a profile, without its secrets.
type Profile struct {
	Name    rbac.Name `json:"name"`
	Store   string    `json:"store"`
	Current bool      `json:"current"`
	Token   string    `json:"token"` // stored, command or none
	CAFile  string    `json:"ca_file"`
}

// Identity is the store in use, why it was chosen, and as whom.
type Identity struct {
	Store    string         `json:"store"`
	Kind     config.Kind    `json:"kind"`
	ChosenBy config.Reason  `json:"chosen_by"`
	Profile  rbac.Name      `json:"profile"`
	Actor    rbac.Actor     `json:"actor"`
	Revision rbac.Revision  `json:"revision"`
	Token    *backend.Token `json:"token"` // for a server
}

// Profiles describes the profiles of a config file.
func Profiles(contents config.Contents) []Profile {
	return lists.Map(contents.Profiles, func(profile config.Profile) Profile {
		isCurrent := rbac.KeyOf(profile.Name) == rbac.KeyOf(contents.Current)
		record := Profile{profile.Name, "(not valid)", isCurrent, "none", profile.CAFile}
		if location, err := profile.Location(); err == nil {
			record.Store = location.String()
		}
		if profile.Token != "" {
			record.Token = "stored"
		} else if profile.TokenCommand != "" {
			record.Token = "command"
		}
		return record
	})
}
