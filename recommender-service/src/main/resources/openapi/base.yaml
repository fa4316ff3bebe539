openapi: 3.1.0
info:
  title: Kindred
  version: "1"
  summary: A self-hosted recommendation service that explains every result.
  description: |
    Send `Authorization: Bearer ...` with a key, a service token or an access token. Each operation names its policy
    in `x-policy`. Services and admins may act for any user; a user may act only as themself. The policy `editor` admits services, admins and
    accounts with the role `editor`, and `staff` admits the role `viewer` too. A key may call only the routes of its
    scopes. A browser key or a visitor's token may also be sent as the query parameter `access_token`.

    Ids are strings of up to 255 characters, percent-encoded in paths; a JSON integer is taken as its digits.
    Errors are RFC 9457 problems with a stable `code`. An unknown parameter or field is a 400.
  license:
    name: Apache-2.0
    identifier: Apache-2.0
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: A key, a service token, or a user's or a visitor's access token. A service may name itself in `X-Service-Name`.
  parameters:
    UserId:
      name: user_id
      in: path
      required: true
      example: user-1
      schema: {$ref: '#/components/schemas/Id'}
    ItemId:
      name: item_id
      in: path
      required: true
      example: last-orbit
      schema: {$ref: '#/components/schemas/Id'}
    Cursor:
      name: cursor
      in: query
      description: The `next_cursor` of the page before.
      schema: {type: string}
    Filter:
      name: filter
      in: query
      description: >-
        JSON with `field__lookup` keys, joined by AND and nested with `and`, `or` and `not`. A bound of an attribute may
        be a time from now, such as `{"$now": "-7d"}`. In a list, a value may be a stored attribute of its user, such as
        `{"$user": "age", "default": 0}`; without it and a default, the condition lets no item through.
      schema: {type: string}
  responses:
    Problem:
      description: A refusal. `code` is stable; `detail` names the field and the cause.
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
  schemas:
    Id:
      type: string
      minLength: 1
      maxLength: 255
    IdInput:
      description: An id. An integer is taken as its digits.
      oneOf:
        - {$ref: '#/components/schemas/Id'}
        - {type: integer}
    Problem:
      type: object
      required: [type, title, status, code, detail, request_id]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        code: {type: string, examples: [invalid_request]}
        detail: {type: string}
        request_id: {type: string, description: Also in the `X-Request-Id` header.}
        errors:
          type: array
          items: {$ref: '#/components/schemas/Cause'}
    Cause:
      type: object
      required: [detail]
      properties:
        line: {type: integer}
        field: {type: string}
        code: {type: string}
        detail: {type: string}
