openapi: 3.1.0
info:
  title: permctl server
  version: "1"
  description: >-
    What `permctl serve` answers. Scripts mostly want GET /v1/can; the other routes
    are what the permctl command itself uses. A request with an unknown field or
    parameter is refused. A reply may gain fields in a later release.

    A client that decides from /v1/state must send its capability level in the header
    Permctl-Level; without it, the level is 1. The server then sends nothing that such a
    client could misread, and answers 426 where it would have to. Each reply has the
    server's own level in the same header. The levels 1 to 3 are those of the releases
    0.1.0 to 0.3.0, and level 4 adds members' dates and freezes.

    Every write follows the server's rules, whatever the client's level. A client of level
    2 or 3 cannot foresee what dates and freezes do to a write. So if such a client sends
    if_revision, as it does after a preview, and they change the result, the answer is 426.
security: [{token: []}]

paths:
  /healthz:
    get:
      summary: Says that the process is up. It does not touch the store.
      security: []
      responses:
        "200": {description: ok, content: {text/plain: {schema: {type: string}}}}
  /readyz:
    get:
      summary: Says that the store can be read now.
      security: []
      responses:
        "200": {description: ok, content: {text/plain: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Error"}
  /metrics:
    get:
      summary: Counts and times of requests, in Prometheus's text format. Any token may ask.
      responses:
        "200": {description: The metrics, content: {text/plain: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/openapi.yaml:
    get:
      summary: This file.
      security: []
      responses:
        "200": {description: This file, content: {application/yaml: {schema: {type: string}}}}
  /v1/can:
    get:
      summary: Answers one question, as `permctl can -o json` does.
      parameters:
        - {name: member, in: query, required: true, schema: {type: string}}
        - {name: question, in: query, required: true, schema: {type: string}, example: update content}
        - {name: workspace, in: query, schema: {type: string}}
        - {name: tenant, in: query, schema: {type: string}}
        - {name: via, in: query, schema: {enum: [ui, api]}}
        - {name: datasource, in: query, schema: {type: string}}
        - {name: indirect, in: query, schema: {type: boolean}, description: Counts the known ways round a no.}
      responses:
        "200": {description: Yes or no, content: {application/json: {schema: {$ref: "#/components/schemas/Answer"}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/whoami:
    get:
      summary: Describes the caller's own token.
      responses:
        "200": {description: The token, content: {application/json: {schema: {$ref: "#/components/schemas/Token"}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/state:
    post:
      summary: Reads the team, or a part of it, now or in the past. It changes nothing.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/StateRequest"}}}}
      responses:
        "200": {description: At least the scope, content: {application/json: {schema: {$ref: "#/components/schemas/Snapshot"}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/history:
    post:
      summary: Lists revisions, newest first. It changes nothing.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Query"}}}}
      responses:
        "200":
          description: The revisions
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Entry"}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/events:
    post:
      summary: Lists reviews, what happened to tokens, and marks, newest first. It changes nothing.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/EventQuery"}}}}
      responses:
        "200":
          description: The events
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Event"}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/commit:
    post:
      summary: Makes one change, whole or not at all. It needs an Admin's write token.
      description: >-
        The actor is the token's member. Sending the same edit again with the same
        token and request_id gives the first outcome, and changes nothing. The body may
        be 64 MiB; that of any other route, 1 MiB.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Commit"}}}}
      responses:
        "200": {description: What was done, content: {application/json: {schema: {$ref: "#/components/schemas/Outcome"}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/mark:
    get:
      summary: Says up to where Xano was last marked as matching the store.
      responses:
        "200":
          description: The mark, or null
          content: {application/json: {schema: {type: object, required: [mark], properties: {mark: {oneOf: [{type: "null"}, {$ref: "#/components/schemas/Mark"}]}}}}}
        default: {$ref: "#/components/responses/Error"}
    post:
      summary: Marks a revision and a time or, with neither, the present. It needs an Admin's write token.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Moment"}}}}
      responses:
        "200": {description: The mark, content: {application/json: {schema: {$ref: "#/components/schemas/Mark"}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/tokens:
    get:
      summary: Lists the tokens. It needs an Admin's write token.
      responses:
        "200":
          description: The tokens
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Token"}}}}
        default: {$ref: "#/components/responses/Error"}
    post:
      summary: Makes a token. It needs an Admin's write token.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/TokenRequest"}}}}
      responses:
        "200": {description: The token with its secret, content: {application/json: {schema: {$ref: "#/components/schemas/Token"}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/tokens/count:
    post:
      summary: Counts the live tokens of some members, for the preview of their removal. Any token may ask.
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [members], properties: {members: {type: array, items: {type: integer}}}}}}
      responses:
        "200":
          description: One for each member who has any
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/TokenCount"}}}}
        default: {$ref: "#/components/responses/Error"}
  /v1/tokens/revoke:
    post:
      summary: Revokes a token. It needs an Admin's write token.
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [id], properties: {id: {type: string}}}}}
      responses:
        "200": {description: The token, content: {application/json: {schema: {$ref: "#/components/schemas/Token"}}}}
        default: {$ref: "#/components/responses/Error"}

components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  responses:
    Error:
      description: >-
        400 invalid, 401 unauthenticated, 403 forbidden, 404 not_found (an unknown name),
        409 refused (by a rule), 412 stale (if_revision), 413 too_large, 426 upgrade, 429 throttled
        (failed sign-ins), 500 internal, 503 unavailable or uncertain. Nothing was
        changed, unless the code is uncertain.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
  schemas:
    EventQuery:
      type: object
      properties:
        kind: {enum: [review, token, mark]}
        since: {type: string, format: date-time}
        until: {type: string, format: date-time}
        limit: {type: integer}
    Event:
      type: object
      required: [kind, time, actor, revision]
      properties:
        kind: {enum: [review, token, mark]}
        time: {type: string, format: date-time}
        actor: {type: string}
        revision: {type: integer, description: "The one that it made or is about, or 0."}
        reason: {type: string}
        review: {$ref: "#/components/schemas/Review"}
        token: {$ref: "#/components/schemas/TokenEvent"}
        as_of: {type: string, format: date-time, description: Of a mark.}
    TokenEvent:
      type: object
      required: [action, id, member_id, member, scope, name, expires]
      properties:
        action: {enum: [made, revoked, lost]}
        id: {type: string}
        member_id: {type: integer}
        member: {type: string}
        scope: {enum: [read, write]}
        name: {type: string}
        expires: {type: [string, "null"], format: date-time}
    Review:
      type: object
      required: [reviewer, sha256]
      properties:
        reviewer: {type: string}
        sha256: {type: string}
        revision: {type: integer, description: The newest that a row reviewed.}
        as_of: {type: string, format: date-time}
        scope: {type: array, items: {$ref: "#/components/schemas/ReviewedWorkspace"}}
        decisions: {type: array, items: {$ref: "#/components/schemas/Decision"}}
        undecided: {type: array, items: {$ref: "#/components/schemas/Decision"}}
    ReviewedWorkspace:
      type: object
      required: [id, name]
      properties:
        id: {type: integer}
        name: {type: string}
    Decision:
      type: object
      required: [member_id, member]
      properties:
        member_id: {type: integer}
        member: {type: string}
        gone: {type: boolean, description: They were removed before the review was applied.}
        decision: {enum: [keep, change, remove, remove-here], description: remove-here is from level 4}
        note: {type: string}
        reviewer: {type: string}
    Answer:
      type: object
      required: [member, question, workspace, tenant, allowed]
      properties:
        member: {type: string}
        question: {type: string}
        workspace: {type: [string, "null"]}
        tenant: {type: [string, "null"]}
        allowed: {type: boolean}
        ways: {type: array, items: {type: string}, description: Only with indirect=true.}
    Error:
      type: object
      required: [error]
      properties:
        error: {$ref: "#/components/schemas/Failure"}
    Failure:
      type: object
      required: [code, message]
      properties:
        code: {type: string}
        message: {type: string}
        problems: {type: array, items: {$ref: "#/components/schemas/Problem"}}
        hint: {type: string}
        command: {type: array, items: {type: string}}
    Problem:
      type: object
      required: [text]
      properties:
        at: {$ref: "#/components/schemas/Position"}
        text: {type: string}
    Position:
      type: object
      properties:
        file: {type: string}
        line: {type: integer}
        row: {type: integer}
    Token:
      type: object
      required: [id, member, role, scope, name, created, expires, status]
      properties:
        id: {type: string}
        member: {type: string}
        role: {type: string}
        scope: {enum: [read, write]}
        name: {type: string}
        created: {type: string, format: date-time}
        expires: {type: [string, "null"]}
        status: {enum: [active, expired, revoked, suspended]}
        created_by: {type: [string, "null"], description: "Null for a token that the first release made"}
        token: {type: string, description: "The secret, only when it is made"}
    TokenCount:
      type: object
      required: [member, held]
      properties:
        member: {type: string}
        held: {type: integer}
        made: {type: array, items: {$ref: "#/components/schemas/TokenMade"}, description: The live tokens that they made for others}
    TokenMade:
      type: object
      required: [id, member, scope]
      properties:
        id: {type: string}
        member: {type: string}
        scope: {enum: [read, write]}
    TokenRequest:
      type: object
      required: [member, scope]
      properties:
        member: {type: string}
        scope: {enum: [read, write]}
        name: {type: string}
        lifetime_seconds: {type: integer, description: Left out for a token that never expires}
    Mark:
      type: object
      required: [revision, time, actor, marked]
      properties:
        revision: {type: integer}
        time: {type: string, format: date-time}
        actor: {type: string}
        marked: {type: string, format: date-time}
    StateRequest:
      type: object
      properties:
        scope: {$ref: "#/components/schemas/Scope"}
        at: {$ref: "#/components/schemas/Moment"}
    Moment:
      type: object
      properties:
        revision: {type: integer}
        time: {type: string, format: date-time}
    Scope:
      description: Which members to include. With narrow, their layers are left out but for those in the workspace.
      type: object
      properties:
        everyone: {type: boolean}
        members: {type: array, items: {type: string}}
        narrow: {type: boolean}
        workspace: {type: string}
    Snapshot:
      description: Roles are the custom ones. The ids 1 to 5 are Admin, Developer, Readonly, Billing and Suspended.
      type: object
      required: [revision, next_id, scope, instance, workspaces, tenants, roles, members, admins]
      properties:
        revision: {type: integer}
        time: {type: string, format: date-time, description: From level 2}
        next_id: {type: integer}
        scope: {$ref: "#/components/schemas/Scope"}
        instance: {$ref: "#/components/schemas/Instance"}
        workspaces: {type: array, items: {$ref: "#/components/schemas/Workspace"}}
        tenants: {type: array, items: {$ref: "#/components/schemas/Tenant"}}
        roles: {type: array, items: {$ref: "#/components/schemas/Role"}}
        members: {type: array, items: {$ref: "#/components/schemas/Member"}}
        admins: {type: integer}
        directory: {type: array, items: {type: string}}
        freeze_steps: {type: array, items: {$ref: "#/components/schemas/FreezeStep"}, description: From level 4}
    FreezeStep:
      description: >-
        What one revision did to a freeze that may not have ended: it began the freeze, gave it new dates,
        or extended it. The steps decide no question, since each write turns them into temporary values.
      type: object
      required: [revision, freeze]
      properties:
        revision: {type: integer}
        freeze: {type: integer, description: The revision that began the freeze}
        undone: {type: boolean}
        rule: {$ref: "#/components/schemas/FreezeRule"}
        from: {type: string, format: date-time}
        until: {type: string, format: date-time, description: Absent if the step leaves the dates alone}
        members: {type: array, items: {type: integer}, description: Those that the step reached}
        workspaces: {type: array, items: {type: integer}, description: Those that the step reached}
    FreezeRule:
      description: What a freeze takes away, from whom and where. Only the first step of a freeze has it.
      type: object
      required: [settings]
      properties:
        all_members: {type: boolean}
        holders_of: {type: integer}
        members: {type: array, items: {type: integer}}
        all_workspaces: {type: boolean}
        workspaces: {type: array, items: {type: integer}}
        tenants: {type: array, items: {type: integer}}
        settings: {type: array, items: {type: string}}
    Instance:
      type: object
      required: [deployment]
      properties:
        deployment: {enum: [cloud, standalone]}
        tenant_slots: {type: integer}
        tier3_slots: {type: integer}
        clusters: {type: integer}
    Workspace:
      type: object
      required: [id, name, marketplace]
      properties:
        id: {type: integer}
        name: {type: string}
        marketplace: {type: boolean}
        xano_id: {type: integer}
    Tenant:
      type: object
      required: [id, workspace, name, tier, rbac, proxy_url, active]
      properties:
        id: {type: integer}
        workspace: {type: integer}
        name: {type: string}
        tier: {type: integer}
        rbac: {type: boolean}
        proxy_url: {type: string}
        active: {type: boolean}
    Role:
      type: object
      required: [id, name, description, permissions]
      properties:
        id: {type: integer}
        name: {type: string}
        description: {type: string}
        permissions: {$ref: "#/components/schemas/Values"}
    Member:
      type: object
      required: [id, email, name, role]
      properties:
        id: {type: integer}
        email: {type: string}
        name: {type: string}
        role: {type: integer}
        layers: {type: array, items: {$ref: "#/components/schemas/Layer"}}
        temporary: {type: array, items: {$ref: "#/components/schemas/Temporary"}}
        marks: {$ref: "#/components/schemas/Marks"}
    Marks:
      description: >-
        From level 4. They say which of the temporary values on a member's role stand for the member's
        start and end. They decide no question.
      type: object
      properties:
        start: {type: string, format: date-time, description: The end of the suspension that is the wait for the start}
        end: {type: string, format: date-time, description: "The end of the value that holds the regular role, or held it"}
        end_number: {type: integer, description: The number of that value}
        outlived:
          description: The limits that were written before the member got their present regular role.
          type: array
          items: {$ref: "#/components/schemas/RoleLimit"}
    RoleLimit:
      type: object
      required: [kind, at]
      properties:
        kind: {enum: [start, end, leave]}
        at: {type: string, format: date-time}
    Temporary:
      description: >-
        From level 2. It is in force while the state's time is in its span, unless it ended early. With no
        permission it is a role; with neither role nor levels it inherits. From level 3 a cell may have
        several, which apply in the order of their numbers.
      type: object
      required: [until]
      properties:
        place: {$ref: "#/components/schemas/PlaceID"}
        permission: {type: string}
        role: {type: integer}
        levels: {type: integer}
        relative: {type: string, description: "From level 3. A += or -= that applies to what is beneath; levels is then only its value at its start"}
        number: {type: integer, description: From level 3}
        from: {type: string, format: date-time, description: From level 3}
        until: {type: string, format: date-time}
        ended_early: {type: boolean}
    Layer:
      type: object
      required: [place]
      properties:
        place: {$ref: "#/components/schemas/PlaceID"}
        role: {type: integer}
        overrides: {$ref: "#/components/schemas/Values"}
    PlaceID:
      type: object
      properties:
        workspace: {type: integer}
        tenant: {type: integer}
    PlaceName:
      type: object
      required: [workspace, tenant]
      properties:
        workspace: {type: [string, "null"]}
        tenant: {type: [string, "null"]}
    Values: {type: object, additionalProperties: {type: string}, examples: [{content: RU, run-debug: "off"}]}
    Query:
      type: object
      properties:
        from: {type: integer}
        to: {type: integer}
        since: {type: string, format: date-time}
        limit: {type: integer}
        subjects: {type: array, items: {type: integer}}
        workspace: {type: integer}
        kind: {type: string}
        changes: {type: boolean}
        due_since: {type: string, format: date-time, description: "From level 4. See due_until"}
        due_until:
          type: string
          format: date-time
          description: >-
            From level 4. The server may leave out the changes of each member who has no temporary value
            that starts or ends from due_since to due_until, both included.
    Entry:
      type: object
      required: [revision, time, actor, reason, summary]
      properties:
        revision: {type: integer}
        time: {type: string, format: date-time}
        actor: {type: string}
        reason: {type: string}
        summary: {type: string}
        edit: {type: string, description: "From level 3. The kind of edit, unless an earlier release made the revision"}
        undoes: {type: integer}
        changes: {type: array, items: {$ref: "#/components/schemas/Change"}}
    Change:
      type: object
      required: [kind, subject, field, name]
      properties:
        kind: {type: string}
        subject: {type: integer}
        place: {$ref: "#/components/schemas/PlaceID"}
        field: {type: string}
        name: {type: [string, "null"]}
        where: {$ref: "#/components/schemas/PlaceName"}
        before: {$ref: "#/components/schemas/Cell"}
        after: {$ref: "#/components/schemas/Cell"}
    Cell:
      type: object
      required: [set, text]
      properties:
        set: {type: boolean}
        text: {type: string}
        role: {type: integer}
    Outcome:
      type: object
      required: [revision, changes, gained, lost]
      properties:
        revision: {type: integer}
        time: {type: string, format: date-time, description: From level 3}
        changes: {type: array, items: {$ref: "#/components/schemas/Change"}}
        gained: {type: array, items: {$ref: "#/components/schemas/Shift"}}
        lost: {type: array, items: {$ref: "#/components/schemas/Shift"}}
        roles: {type: array, items: {$ref: "#/components/schemas/RoleShift"}, description: From level 3}
        remarks: {type: array, items: {$ref: "#/components/schemas/Remark"}, description: From level 3}
        warnings: {type: array, items: {type: string}}
        dates: {type: array, items: {$ref: "#/components/schemas/DateShift"}, description: From level 4}
        changes_freeze:
          description: From level 4. The write begins, moves or ends a freeze, so it is a revision even with no changes.
          type: boolean
    DateShift:
      description: A member's regular role and dates, before and after the write. A new member has no before.
      type: object
      required: [member, email, after]
      properties:
        member: {type: integer}
        email: {type: string}
        before: {$ref: "#/components/schemas/Tenure"}
        after: {$ref: "#/components/schemas/Tenure"}
        numbers: {type: array, items: {type: integer}, description: Of the temporary values that stand for the dates}
        comeback: {type: boolean, description: They get a role after being Suspended with no return planned}
    Tenure:
      type: object
      required: [role, role_name]
      properties:
        role: {type: integer}
        role_name: {type: string}
        from: {type: string, format: date-time, description: "The start, unless the member has started"}
        until: {type: string, format: date-time, description: The end}
    Remark:
      description: A note in the write's report, such as that a limit stays. A later release may add kinds.
      type: object
      required: [kind, who, text]
      properties:
        kind: {enum: [returns, returns_admin, ends, lifts, check, keeps, note, secrets]}
        who: {type: string, description: "From level 4, it is empty in a remark about the whole write"}
        text: {type: string}
        advice: {type: string}
        command: {type: array, items: {type: string}}
    RoleShift:
      description: A span in which a member has another role in force than they would have had.
      type: object
      required: [member, email]
      properties:
        member: {type: integer}
        email: {type: string}
        where: {$ref: "#/components/schemas/PlaceName"}
        before: {$ref: "#/components/schemas/Cell"}
        after: {$ref: "#/components/schemas/Cell"}
        from: {type: string, format: date-time}
        until: {type: string, format: date-time}
    Shift:
      type: object
      required: [members, places, permission, levels, via]
      properties:
        members: {type: array, items: {type: string}}
        places: {type: array, items: {$ref: "#/components/schemas/PlaceName"}}
        permission: {type: [string, "null"]}
        levels: {type: integer, description: "A sum of Create 1, Read 2, Update 4, Delete 8 and on 16"}
        via: {enum: [ui, api, both]}
        from: {type: string, format: date-time, description: Absent for now}
        until: {type: string, format: date-time}
        entrants: {type: integer, description: "For a place that comes or goes, how many members can enter it"}
        sensitive: {type: array, items: {type: string}, description: "For a new member, the permissions of which they are granted a sensitive level"}
    Commit:
      type: object
      required: [kind, edit]
      properties:
        kind: {type: string}
        edit: {type: object}
        reason: {type: string}
        if_revision: {type: integer}
        review: {$ref: "#/components/schemas/Review"}
        request_id: {type: string}
      oneOf:
        - properties: {kind: {const: create_role}, edit: {$ref: "#/components/schemas/create_role"}}
        - properties: {kind: {const: set_role}, edit: {$ref: "#/components/schemas/set_role"}}
        - properties: {kind: {const: delete_role}, edit: {$ref: "#/components/schemas/delete_role"}}
        - properties: {kind: {const: invite}, edit: {$ref: "#/components/schemas/invite"}}
        - properties: {kind: {const: set_member}, edit: {$ref: "#/components/schemas/set_member"}}
        - properties: {kind: {const: remove_members}, edit: {$ref: "#/components/schemas/remove_members"}}
        - properties: {kind: {const: import}, edit: {$ref: "#/components/schemas/import"}}
        - properties: {kind: {const: create_workspace}, edit: {$ref: "#/components/schemas/create_workspace"}}
        - properties: {kind: {const: set_workspace}, edit: {$ref: "#/components/schemas/set_workspace"}}
        - properties: {kind: {const: delete_workspace}, edit: {$ref: "#/components/schemas/delete_workspace"}}
        - properties: {kind: {const: create_tenant}, edit: {$ref: "#/components/schemas/create_tenant"}}
        - properties: {kind: {const: set_tenant}, edit: {$ref: "#/components/schemas/set_tenant"}}
        - properties: {kind: {const: delete_tenant}, edit: {$ref: "#/components/schemas/delete_tenant"}}
        - properties: {kind: {const: set_instance}, edit: {$ref: "#/components/schemas/set_instance"}}
        - properties: {kind: {const: assign}, edit: {$ref: "#/components/schemas/assign"}}
        - properties: {kind: {const: assign_in_tenant}, edit: {$ref: "#/components/schemas/assign_in_tenant"}}
        - properties: {kind: {const: set_overrides}, edit: {$ref: "#/components/schemas/set_overrides"}}
        - properties: {kind: {const: copy}, edit: {$ref: "#/components/schemas/copy"}}
        - properties: {kind: {const: apply}, edit: {$ref: "#/components/schemas/apply"}}
        - properties: {kind: {const: undo}, edit: {$ref: "#/components/schemas/undo"}}
        - properties: {kind: {const: pull}, edit: {$ref: "#/components/schemas/pull"}}
        - properties: {kind: {const: import_roles}, edit: {$ref: "#/components/schemas/import_roles"}}
        - properties: {kind: {const: import_overrides}, edit: {$ref: "#/components/schemas/import_overrides"}}
        - properties: {kind: {const: remove_access}, edit: {$ref: "#/components/schemas/remove_access"}}

    # The edits, each named by its kind. A setting is written as on the command line.
    create_role:
      type: object
      required: [name]
      properties:
        name: {type: string}
        from: {type: string}
        empty: {type: boolean}
        description: {type: string}
        settings: {type: array, items: {type: string}}
        if_not_exists: {type: boolean}
    set_role:
      type: object
      required: [name]
      properties:
        name: {type: string}
        new_name: {type: string}
        description: {type: string}
        settings: {type: array, items: {type: string}}
    delete_role:
      type: object
      required: [name]
      properties:
        name: {type: string}
        reassign: {type: string}
        if_exists: {type: boolean, description: From level 4. A name that the team lacks is a warning and no error}
    invite:
      type: object
      required: [emails]
      properties:
        starting: {type: string, format: date-time, description: From level 3}
        for_seconds: {type: integer, description: "Makes it temporary, by the server's clock"}
        until: {type: string, format: date-time}
        emails: {type: array, items: {type: string}}
        role: {type: [string, "null"], description: May be left out with like}
        name: {type: string}
        if_not_exists: {type: boolean}
        like: {type: string, description: From level 4. The member whose access they get}
        workspaces: {type: array, items: {type: string}, description: From level 4. The only ones that they can enter}
    set_member:
      type: object
      required: [member]
      properties:
        member: {type: string}
        name: {type: string}
        email: {type: string}
        starting: {$ref: "#/components/schemas/Date"}
        until: {$ref: "#/components/schemas/Date"}
        for_seconds: {type: integer, description: "From level 4. In place of until: from their start, or else from now"}
        workspaces: {type: array, items: {type: string}, description: From level 4. The only ones that they can enter}
    remove_members:
      type: object
      required: [members]
      properties:
        members: {type: array, items: {type: string}}
        if_exists: {type: boolean, description: From level 4. A name that the team lacks is a warning and no error}
    import:
      type: object
      required: [rows]
      properties:
        file: {type: string}
        rows: {type: array, items: {$ref: "#/components/schemas/ImportRow"}}
        role: {type: string}
        new_only: {type: boolean}
        suspend_missing: {type: boolean, description: From level 3}
        problems: {type: array, items: {$ref: "#/components/schemas/Problem"}}
    create_workspace:
      type: object
      required: [name]
      properties:
        name: {type: string}
        marketplace: {type: boolean}
        xano_id: {type: integer}
        others: {type: array, items: {type: string}}
        if_not_exists: {type: boolean}
        like: {type: string, description: From level 4. The workspace whose overrides it gets}
        only: {type: array, items: {type: string}, description: From level 4. It is closed to everyone else but Admins}
    set_workspace:
      type: object
      required: [name]
      properties:
        name: {type: string}
        new_name: {type: string}
        marketplace: {type: boolean}
        xano_id: {type: integer}
    delete_workspace:
      type: object
      required: [name]
      properties:
        name: {type: string}
        if_exists: {type: boolean, description: From level 4. A name that the team lacks is a warning and no error}
    create_tenant:
      type: object
      required: [workspace, tenant]
      properties:
        workspace: {type: string}
        tenant: {type: string}
        tier: {type: integer}
        rbac: {type: boolean}
        proxy_url: {type: string}
        active: {type: boolean}
        if_not_exists: {type: boolean}
    set_tenant:
      type: object
      required: [workspace, tenant]
      properties:
        workspace: {type: string}
        tenant: {type: string}
        tier: {type: integer}
        rbac: {type: boolean}
        proxy_url: {type: string}
        active: {type: boolean}
        new_name: {type: string}
    delete_tenant:
      type: object
      required: [workspace, tenant]
      properties:
        workspace: {type: string}
        tenant: {type: string}
        if_exists: {type: boolean, description: From level 4. A name that the team lacks is a warning and no error}
    set_instance:
      type: object
      properties:
        deployment: {type: string}
        tenant_slots: {type: integer}
        tier3_slots: {type: integer}
        clusters: {type: integer}
    assign:
      type: object
      required: [role]
      properties:
        starting: {type: string, format: date-time, description: From level 3}
        for_seconds: {type: integer, description: "Makes it temporary, by the server's clock"}
        until: {type: string, format: date-time}
        members: {type: array, items: {type: string}}
        holders_of: {type: string}
        all_members: {type: boolean}
        role: {type: string}
        clear_overrides: {type: boolean}
    remove_access:
      type: object
      description: From level 4. It suspends some members, and gives others a lasting workspace=none.
      properties:
        suspend: {type: array, items: {type: string}}
        shut_out:
          type: array
          items:
            type: object
            required: [members, workspaces]
            properties:
              members: {type: array, items: {type: string}}
              workspaces: {type: array, items: {type: string}}
    assign_in_tenant:
      type: object
      required: [role, workspace, tenant]
      properties:
        starting: {type: string, format: date-time, description: From level 3}
        for_seconds: {type: integer, description: "Makes it temporary, by the server's clock"}
        until: {type: string, format: date-time}
        members: {type: array, items: {type: string}}
        holders_of: {type: string}
        all_members: {type: boolean}
        role: {type: string}
        workspace: {type: string}
        tenant: {type: string}
    set_overrides:
      type: object
      required: [settings]
      properties:
        starting: {type: string, format: date-time, description: From level 3}
        for_seconds: {type: integer, description: "Makes it temporary, by the server's clock"}
        until: {type: string, format: date-time}
        members: {type: array, items: {type: string}}
        holders_of: {type: string}
        all_members: {type: boolean}
        settings: {type: array, items: {type: string}}
        workspaces: {type: array, items: {type: string}}
        all_workspaces: {type: boolean}
        tenants: {type: array, items: {type: string}}
    copy:
      type: object
      required: [from, to]
      properties:
        from: {type: string}
        to: {type: array, items: {type: string}}
        workspaces: {type: array, items: {type: string}}
    apply:
      type: object
      properties:
        file: {type: string}
        instance: {$ref: "#/components/schemas/Instance"}
        workspaces: {type: array, items: {$ref: "#/components/schemas/WorkspaceSpec"}}
        roles: {type: array, items: {$ref: "#/components/schemas/RoleSpec"}}
        members: {type: array, items: {$ref: "#/components/schemas/MemberSpec"}}
        expect: {type: array, items: {$ref: "#/components/schemas/Expectation"}}
        problems: {type: array, items: {$ref: "#/components/schemas/Problem"}}
        prune: {type: boolean}
    undo:
      type: object
      required: [revision]
      properties:
        revision: {type: integer}
    pull:
      type: object
      required: [email, role]
      properties:
        workspaces: {type: array, items: {$ref: "#/components/schemas/PulledWorkspace"}}
        email: {type: string}
        name: {type: string}
        role: {type: string}
        permissions: {$ref: "#/components/schemas/Values"}
    import_roles:
      type: object
      required: [rows]
      properties:
        file: {type: string}
        rows: {type: [array, "null"], items: {$ref: "#/components/schemas/RoleRow"}}
        problems: {type: array, items: {$ref: "#/components/schemas/Problem"}}
    import_overrides:
      type: object
      required: [rows]
      properties:
        file: {type: string}
        rows: {type: [array, "null"], items: {$ref: "#/components/schemas/OverrideRow"}}
        xano_ids: {type: array, items: {$ref: "#/components/schemas/XanoIDRow"}}
        problems: {type: array, items: {$ref: "#/components/schemas/Problem"}}

    # The parts of edits.
    Date:
      description: >-
        From level 4. A member's start or end: a time, now by the server's clock, or never for no end.
        A date that is left out keeps what the store has.
      type: string
      anyOf: [{format: date-time}, {enum: [now, never]}]
    RoleRow:
      type: object
      required: [role]
      properties:
        row: {type: integer}
        role: {type: string}
        settings: {type: array, items: {type: string}}
        description: {type: string}
    OverrideRow:
      type: object
      required: [member, workspace]
      properties:
        row: {type: integer}
        member: {type: string}
        workspace: {type: [string, "null"]}
        tenant: {type: [string, "null"]}
        settings: {type: array, items: {type: string}}
        tenant_role: {type: string}
    XanoIDRow:
      type: object
      required: [workspace, xano_id]
      properties:
        row: {type: integer}
        workspace: {type: string}
        xano_id: {type: integer}
    ImportRow:
      type: object
      required: [email]
      properties:
        row: {type: integer}
        email: {type: string}
        role: {type: string}
        name: {type: string}
        start: {$ref: "#/components/schemas/Date"}
        end: {$ref: "#/components/schemas/Date"}
        workspaces: {type: array, items: {type: string}, description: From level 4. The only ones that they can enter}
        all_workspaces: {type: boolean, description: From level 4}
    Mention:
      type: object
      required: [name]
      properties:
        name: {type: string}
        line: {type: integer}
    WorkspaceSpec:
      type: object
      required: [name]
      properties:
        name: {type: string}
        line: {type: integer}
        renamed_from: {type: string}
        marketplace: {type: boolean}
        xano_id: {type: integer}
        tenants: {type: array, items: {$ref: "#/components/schemas/TenantSpec"}}
    TenantSpec:
      type: object
      required: [name, tier, active]
      properties:
        name: {type: string}
        line: {type: integer}
        renamed_from: {type: string}
        tier: {type: integer}
        rbac: {type: boolean}
        proxy_url: {type: string}
        active: {type: boolean}
    RoleSpec:
      type: object
      required: [name]
      properties:
        name: {type: string}
        line: {type: integer}
        renamed_from: {type: string}
        description: {type: string}
        permissions: {$ref: "#/components/schemas/Values"}
    MemberSpec:
      type: object
      required: [email, role]
      properties:
        email: {type: string}
        line: {type: integer}
        renamed_from: {type: string}
        name: {type: string}
        role: {$ref: "#/components/schemas/Mention"}
        starting: {$ref: "#/components/schemas/Date"}
        until: {$ref: "#/components/schemas/Date"}
        layers: {type: array, items: {$ref: "#/components/schemas/LayerSpec"}}
    LayerSpec:
      type: object
      required: [workspace]
      properties:
        workspace: {$ref: "#/components/schemas/Mention"}
        tenant: {$ref: "#/components/schemas/Mention"}
        role: {$ref: "#/components/schemas/Mention"}
        overrides: {$ref: "#/components/schemas/Values"}
    Expectation:
      type: object
      required: [ask, allowed]
      properties:
        at: {$ref: "#/components/schemas/Position"}
        ask: {$ref: "#/components/schemas/Ask"}
        role: {type: string}
        only: {type: array, items: {type: string}}
        allowed: {type: boolean}
        indirect: {type: boolean}
    Ask:
      type: object
      required: [question]
      properties:
        member: {type: string}
        question: {type: string}
        workspace: {type: [string, "null"]}
        tenant: {type: [string, "null"]}
        via: {type: string}
        datasource: {type: string}
    PulledWorkspace:
      type: object
      required: [name]
      properties:
        name: {type: string}
        xano_id: {type: integer}
        tenants: {type: array, items: {$ref: "#/components/schemas/PulledTenant"}}
    PulledTenant:
      type: object
      required: [name]
      properties:
        name: {type: string}
        tier: {type: integer}
        rbac: {type: boolean}
        proxy_url: {type: string}
        active: {type: boolean}
