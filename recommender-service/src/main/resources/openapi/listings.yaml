tags:
  - name: Catalogue
    description: The items that can be recommended.
paths:
  /items:
    get:
      operationId: listItems
      summary: Browse and search the items
      description: Items that are not on offer are listed only for services, admins, editors and viewers. Follow `next_cursor` until it is null.
      parameters:
        - {$ref: '#/components/parameters/Filter'}
        - name: q
          in: query
          description: Words that each begin a word of the title, whatever their case and accents; or an item's whole id or alias, in any letter case.
          schema: {type: string, maxLength: 255}
        - name: order_by
          in: query
          description: >-
            Up to three of `item_id`, `title`, `created_at` and `attributes__NAME`, comma-separated. A leading `-`
            descends. Items without the value come last.
          schema: {type: string, default: item_id}
        - name: fields
          in: query
          description: The fields to show, comma-separated. All but `blocked`, `withheld` and `created_at` are shown by default.
          schema: {type: string, examples: ['item_id,title']}
        - name: limit
          in: query
          schema: {type: integer, minimum: 1, maximum: 1000, default: 50}
        - {$ref: '#/components/parameters/Cursor'}
        - {$ref: '#/components/parameters/ListingCount'}
      responses:
        '200':
          description: A page of items.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items:
                    type: array
                    items: {$ref: '#/components/schemas/ListedItem'}
                  next_cursor: {type: [string, 'null']}
                  count: {type: integer}
  /genres:
    get:
      operationId: listGenres
      summary: The genres, with how many items have each
      description: With a `filter`, only the items that pass it are counted, which suits a faceted search.
      parameters:
        - {$ref: '#/components/parameters/Filter'}
        - name: q
          in: query
          description: A part of the genre's name, whatever its case and accents.
          schema: {type: string, maxLength: 255}
        - name: order_by
          in: query
          description: '`genre`, `count` or both, comma-separated. A leading `-` descends.'
          schema: {type: string, default: '-count,genre'}
        - name: fields
          in: query
          description: The fields to show, comma-separated.
          schema: {type: string, default: 'genre,count'}
        - name: limit
          in: query
          schema: {type: integer, minimum: 1, maximum: 1000, default: 1000}
        - {$ref: '#/components/parameters/Cursor'}
        - {$ref: '#/components/parameters/ListingCount'}
      responses:
        '200':
          description: A page of genres.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items:
                    type: array
                    items:
                      type: object
                      properties:
                        genre: {type: string}
                        count: {type: integer}
                  next_cursor: {type: [string, 'null']}
                  count: {type: integer}
components:
  parameters:
    ListingCount:
      name: count
      in: query
      description: Adds `count`, the number of entries on all pages together.
      schema: {type: boolean, default: false}
  schemas:
    ListedItem:
      description: The chosen fields of an item.
      type: object
      properties:
        item_id: {$ref: '#/components/schemas/Id'}
        title: {type: [string, 'null']}
        genres: {$ref: '#/components/schemas/Labels'}
        tags: {$ref: '#/components/schemas/Labels'}
        attributes: {$ref: '#/components/schemas/Attributes'}
        hidden: {type: boolean}
        blocked: {type: boolean}
        withheld: {$ref: '#/components/schemas/Withheld'}
        created_at: {type: string, format: date-time}
