tags:
  - name: Catalogue
    description: The items that can be recommended.
paths:
  /items:
    post:
      operationId: putItems
      summary: Create or replace many items
      description: All or nothing. Of two entries with one id, the later counts.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - type: array
                  maxItems: 10000
                  items: {$ref: '#/components/schemas/NamedItemInput'}
                - {$ref: '#/components/schemas/NamedItemInput'}
            example: [{item_id: paper-moon-base, title: The Paper Moon Base, genres: [Science Fiction], attributes: {year: 2026}}]
      responses:
        '200':
          description: The items are stored, and every instance serves them.
          content:
            application/json:
              schema:
                type: object
                required: [upserted]
                properties:
                  upserted: {type: integer, description: The number of different ids.}
  /items/{item_id}:
    parameters:
      - {$ref: '#/components/parameters/ItemId'}
    get:
      operationId: getItem
      summary: One item
      description: An item that is not on offer is a 404 for anyone but a service, an admin, an editor or a viewer.
      responses:
        '200': {$ref: '#/components/responses/Item'}
        '404': {$ref: '#/components/responses/Problem'}
    put:
      operationId: putItem
      summary: Create or replace an item
      description: A field that is left out becomes empty.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/ItemInput'}
            example: {title: The Last Orbit, genres: [Science Fiction], attributes: {year: 2026}}
      responses:
        '200': {$ref: '#/components/responses/Item'}
    patch:
      operationId: patchItem
      summary: Change some fields of an item
      description: An atomic JSON merge patch (RFC 7396). Attributes merge, null removes, and a list is replaced whole.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/ItemInput'}
            example: {tags: [space travel]}
          application/merge-patch+json:
            schema: {$ref: '#/components/schemas/ItemInput'}
            example: {tags: [space travel]}
      responses:
        '200': {$ref: '#/components/responses/Item'}
        '404': {$ref: '#/components/responses/Problem'}
    delete:
      operationId: deleteItem
      summary: Delete an item
      description: It stays gone, whatever feedback names it, until it is put again.
      responses:
        '204':
          description: No instance serves the item any more.
        '404': {$ref: '#/components/responses/Problem'}
  /items/{item_id}/block:
    parameters:
      - {$ref: '#/components/parameters/ItemId'}
    put:
      operationId: blockItem
      summary: Keep an item out, whatever is written later
      description: It acts like `hidden`. No import, webhook or `PUT` undoes it, nor does deleting and creating the item.
      responses:
        '204':
          description: No instance offers the item.
        '404': {$ref: '#/components/responses/Problem'}
    delete:
      operationId: unblockItem
      summary: Lift a block
      responses:
        '204':
          description: The item is on offer, unless something else keeps it out.
        '404': {$ref: '#/components/responses/Problem'}
  /items/delete:
    post:
      operationId: deleteItems
      summary: Delete many items
      description: All or nothing. An id that is unknown or already deleted is passed over.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [item_ids]
              properties:
                item_ids: {type: array, maxItems: 10000, items: {$ref: '#/components/schemas/IdInput'}}
            example: {item_ids: [paper-moon-base]}
      responses:
        '200':
          description: No instance serves the items any more.
          content:
            application/json:
              schema:
                type: object
                required: [deleted]
                properties:
                  deleted: {type: integer, description: The number of items that were there.}
  /items/block:
    post:
      operationId: blockItems
      summary: Block many items
      description: All or nothing. An id that is unknown, deleted or already blocked is passed over.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/ChosenItems'}
            example: {item_ids: [paper-moon-base]}
      responses:
        '200': {$ref: '#/components/responses/BlocksChanged'}
  /items/unblock:
    post:
      operationId: unblockItems
      summary: Lift many blocks
      description: All or nothing. An id that is unknown, deleted or not blocked is passed over.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/ChosenItems'}
            example: {item_ids: [paper-moon-base]}
      responses:
        '200': {$ref: '#/components/responses/BlocksChanged'}
components:
  responses:
    BlocksChanged:
      description: Every instance shows the change.
      content:
        application/json:
          schema:
            type: object
            required: [changed]
            properties:
              changed: {type: integer, description: The number of items whose block was set or lifted.}
    Item:
      description: The item as it is stored, with the price in force.
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Item'}
  schemas:
    ChosenItems:
      type: object
      required: [item_ids]
      properties:
        item_ids: {type: array, maxItems: 10000, items: {$ref: '#/components/schemas/IdInput'}}
    Labels:
      type: array
      maxItems: 1000
      items: {type: string, minLength: 1, maxLength: 255}
    Attributes:
      description: Any JSON of your own, which filters can read.
      type: object
      additionalProperties: true
    Item:
      type: object
      required: [item_id, title, genres, tags, attributes, hidden]
      properties:
        item_id: {$ref: '#/components/schemas/Id'}
        title: {type: [string, 'null'], description: Null for an item that only feedback has named.}
        genres: {$ref: '#/components/schemas/Labels'}
        tags: {$ref: '#/components/schemas/Labels'}
        attributes: {$ref: '#/components/schemas/Attributes'}
        hidden:
          type: boolean
          description: Its writer hid it, or the last whole catalogue lacked it. A hidden item is never recommended.
        blocked: {type: boolean, description: Present and true if a person has blocked it.}
        withheld: {$ref: '#/components/schemas/Withheld'}
    Withheld:
      description: |
        Why Kindred keeps the item out of the offer, whatever was written in `hidden`. A single item has the field only
        if there is a reason. `missing`: the last whole catalogue lacked it. `unlisted`: only events name it.
      type: array
      items: {type: string, enum: [blocked, missing, unlisted, unpublished, expired]}
    ItemInput:
      type: object
      properties:
        item_id: {$ref: '#/components/schemas/IdInput'}
        title: {type: [string, 'null'], examples: ['Matrix, The (1999)']}
        genres: {$ref: '#/components/schemas/Labels'}
        tags: {$ref: '#/components/schemas/Labels'}
        attributes: {$ref: '#/components/schemas/Attributes'}
        hidden: {type: boolean}
    NamedItemInput:
      type: object
      required: [item_id]
      properties:
        item_id: {$ref: '#/components/schemas/IdInput'}
        title: {type: [string, 'null']}
        genres: {$ref: '#/components/schemas/Labels'}
        tags: {$ref: '#/components/schemas/Labels'}
        attributes: {$ref: '#/components/schemas/Attributes'}
        hidden: {type: boolean}
