package edit

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"reflect"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// Kind names a type of edit.
type Kind = rbac.EditKind

const (
	pullKind         Kind = "pull"
	setOverridesKind Kind = "set_overrides"
)

// Kinds returns the zero value of every type of edit.
func Kinds() map[Kind]Edit {
	return map[Kind]Edit{
		"create_role": CreateRole{}, "set_role": SetRole{}, "delete_role": DeleteRole{},
		"invite": Invite{}, "set_member": SetMember{}, "remove_members": RemoveMembers{}, "import": Import{},
		"create_workspace": CreateWorkspace{}, "set_workspace": SetWorkspace{}, "delete_workspace": DeleteWorkspace{},
		"create_tenant": CreateTenant{}, "set_tenant": SetTenant{}, "delete_tenant": DeleteTenant{},
		"set_instance": SetInstance{}, "assign": Assign{}, "assign_in_tenant": AssignInTenant{},
		setOverridesKind: SetOverrides{}, "copy": Copy{}, "apply": Apply{}, "undo": Undo{}, pullKind: Pull{},
		"import_roles": ImportRoles{}, "import_overrides": ImportOverrides{}, "remove_access": RemoveAccess{},
	}
}

// KindOf returns an edit's kind.
func KindOf(e Edit) Kind {
	for kind, zero := range Kinds() {
		if reflect.TypeOf(zero) == reflect.TypeOf(e) {
			return kind
		}
	}
	panic(fmt.Sprintf("%T is not among the kinds of edit", e))
}

// Encode returns an edit's kind and its JSON.
func Encode(e Edit) (Kind, json.RawMessage, error) {
	data, err := json.Marshal(e)
	return KindOf(e), data, err
}

// Decode reads what Encode returns.
func Decode(kind Kind, data json.RawMessage) (Edit, error) {
	zero, ok := Kinds()[kind]
	if !ok {
		err := fault.Unknown("kind of edit", kind, slices.Sorted(maps.Keys(Kinds())))
		err.Code = fault.Invalid
		return nil, err
	}
	pointer := reflect.New(reflect.TypeOf(zero))
	if err := DecodeStrictly(data, pointer.Interface()); err != nil {
		return nil, err
	}
	e, _ := reflect.TypeAssert[Edit](pointer.Elem())
	return e, nil
}

// DecodeStrictly reads one JSON object and refuses unknown fields. Ignoring a field that was
// mistyped, or is from a newer release, would change what a request means.
func DecodeStrictly(data []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	_, after := decoder.Token()
	isOneObject := errors.Is(after, io.EOF) && bytes.HasPrefix(bytes.TrimSpace(data), []byte("{"))
	if err == nil && !isOneObject {
		err = errors.New("it is not one JSON object")
	}
	if err != nil {
		return fault.Invalidf("the request is not valid: %v", err).
			WithHint("The server describes its API at /v1/openapi.yaml.")
	}
	return nil
}
