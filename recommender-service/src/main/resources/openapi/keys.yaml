tags:
  - name: Keys
    description: Keys for servers and pages, and the anonymous visitors of a page.
paths:
  /keys:
    post:
      operationId: createKey
      summary: Make a key
      description: It works at once on every instance, and its origins get CORS. There can be 1,000 keys.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [name, scopes]
              additionalProperties: false
              properties:
                name: {type: string, minLength: 1, maxLength: 100}
                scopes: {type: array, minItems: 1, items: {$ref: '#/components/schemas/Scope'}}
                origins: {type: array, maxItems: 50, items: {type: string}, description: The sites whose pages may use it.}
                filter: {$ref: '#/components/schemas/KeyFilter'}
            example: {name: Storefront, scopes: [browser], origins: ['https://shop.example']}
      responses:
        '201':
          description: The key. Only its hash is stored, so it is not shown again.
          content:
            application/json:
              schema:
                type: object
                required: [key_id, name, scopes, origins, hint, created_at, last_used_at, key]
                properties:
                  key_id: {type: string}
                  name: {type: string}
                  scopes: {type: array, items: {$ref: '#/components/schemas/Scope'}}
                  origins: {type: array, items: {type: string}}
                  filter: {$ref: '#/components/schemas/KeyFilter'}
                  hint: {type: string}
                  created_at: {type: string, format: date-time}
                  last_used_at: {type: [string, 'null'], format: date-time}
                  key: {type: string, description: A browser key starts with `kbk_` and a secret one with `ksk_`.}
        '409': {$ref: '#/components/responses/Problem'}
    get:
      operationId: listKeys
      summary: The keys, newest first
      parameters:
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
        - $ref: '#/components/parameters/Cursor'
      responses:
        '200':
          description: Without the keys themselves.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items: {type: array, items: {$ref: '#/components/schemas/Key'}}
                  next_cursor: {type: [string, 'null']}
  /keys/{key_id}:
    patch:
      operationId: editKey
      summary: Change a key's name, origins or filter
      description: The key and its visitors go on working. Its open streams end, and may connect again. Scopes cannot be changed.
      parameters:
        - {name: key_id, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              minProperties: 1
              additionalProperties: false
              properties:
                name: {type: string, minLength: 1, maxLength: 100}
                origins: {type: array, maxItems: 50, items: {type: string, examples: ['https://shop.example']}, description: Replaces the whole list.}
                filter: {$ref: '#/components/schemas/KeyFilter'}
      responses:
        '200':
          description: Changed on every instance.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Key'}
        '404': {$ref: '#/components/responses/Problem'}
    delete:
      operationId: revokeKey
      summary: Revoke a key
      parameters:
        - {name: key_id, in: path, required: true, schema: {type: string}}
      responses:
        '204': {description: 'Revoked on every instance, with its visitors'' tokens.'}
        '404': {$ref: '#/components/responses/Problem'}
  /auth/visitors:
    post:
      operationId: createVisitor
      summary: A new anonymous visitor
      description: Takes a browser key, and stores nothing. `POST /auth/refresh` renews the tokens.
      responses:
        '200':
          description: The visitor.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/VisitorTokens'}
components:
  schemas:
    Scope:
      type: string
      enum: [recommend, events, catalog, browser, metrics, reports, privacy]
      description: |
        `recommend` reads lists for any user, `events` writes events, and `catalog` reads and writes items. `browser`
        makes a public key. It goes only with `events`, which then lets its visitors report their own purchases.
        `metrics` reads `/metrics`. `reports` lists scenarios and experiments, and reads their results and the search
        report. `privacy` reads and erases what is stored of one user at a time.
    KeyFilter:
      type: [object, 'null']
      description: |
        The only items that the key and its visitors get, or may write. It may name private attributes. It cannot hold
        `$param`, `$item`, `$user`, `hidden`, `blocked` or `withheld`, nor go with the scopes `metrics`, `reports` and
        `privacy`. `null` and `{}` mean no filter.
      examples: [{attributes__shop: acme}]
    Key:
      type: object
      required: [key_id, name, scopes, origins, hint, created_at, last_used_at]
      properties:
        key_id: {type: string}
        name: {type: string}
        scopes: {type: array, items: {$ref: '#/components/schemas/Scope'}}
        origins: {type: array, items: {type: string}}
        filter: {$ref: '#/components/schemas/KeyFilter'}
        hint: {type: string, description: The start of the key.}
        created_at: {type: string, format: date-time}
        last_used_at: {type: [string, 'null'], format: date-time, description: To about a minute. Its visitors count too.}
    VisitorTokens:
      type: object
      required: [user_id, access_token, refresh_token, token_type, expires_in]
      properties:
        user_id: {$ref: '#/components/schemas/Id'}
        access_token: {type: string}
        refresh_token: {type: string}
        token_type: {type: string, const: Bearer}
        expires_in: {type: integer, description: Seconds.}
