tags:
  - name: Catalogue
paths:
  /attributes:
    get:
      operationId: listAttributes
      summary: The catalogue's attributes, with their roles and who may see them
      parameters:
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 1000}}
        - $ref: '#/components/parameters/Cursor'
      responses:
        '200':
          description: Those that an item has or that have settings, by name.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items:
                    type: array
                    items: {$ref: '#/components/schemas/Attribute'}
                  next_cursor: {type: [string, 'null']}
  /attributes/{name}:
    put:
      operationId: putAttribute
      summary: Set an attribute's role, its visibility, or whether it is searched
      description: |
        What the body leaves out stays as it is. Any number of attributes may be `text`; any other role is taken from
        the attribute that had it. No item needs to have the attribute yet.
      parameters:
        - {name: name, in: path, required: true, schema: {$ref: '#/components/schemas/Id'}, example: margin}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                role: {$ref: '#/components/schemas/AttributeRole'}
                visibility: {$ref: '#/components/schemas/Visibility'}
                searchable: {type: boolean, description: The roles `text` and `alias` are searched in any case.}
            example: {visibility: private}
      responses:
        '200':
          description: In force on every instance.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Attribute'}
components:
  schemas:
    AttributeRole:
      type: [string, 'null']
      enum: [text, vector, group, published, price, image, url, alias, expires, sale_price, sale_from, sale_until, regular_price, currency, null]
    Visibility:
      type: string
      enum: [public, users, private]
      description: Who may read it, and filter and sort on it. `private` is for services, admins, editors and viewers.
    Attribute:
      type: object
      required: [name, type, role, visibility, searchable, count]
      properties:
        name: {type: string}
        type: {type: [string, 'null'], enum: [string, number, boolean, array, object, null], description: The one that most items give it.}
        role: {$ref: '#/components/schemas/AttributeRole'}
        visibility: {$ref: '#/components/schemas/Visibility'}
        searchable: {type: boolean, description: 'Whether search reads it, for the callers who may see it.'}
        count: {type: integer, description: The items that have it.}
