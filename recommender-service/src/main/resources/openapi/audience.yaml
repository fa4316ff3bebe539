tags:
  - name: Recommendations
paths:
  /items/{item_id}/audience:
    get:
      operationId: audience
      summary: The users who are likeliest to take an item
      description: |
        The item may be new, and need not be on offer. The users are those of the last build, less those who were erased
        since, those who rejected the item, and anonymous visitors.
      parameters:
        - $ref: '#/components/parameters/ItemId'
        - name: limit
          in: query
          schema: {type: integer, minimum: 1, maximum: 100000, default: 100}
        - name: include_seen
          in: query
          description: Also lists users who have bought, viewed or otherwise seen the item.
          schema: {type: boolean, default: false}
      responses:
        '200':
          description: Likeliest first, in one page.
          content:
            application/json:
              schema:
                type: object
                required: [item_id, model_version, users]
                properties:
                  item_id: {$ref: '#/components/schemas/Id'}
                  model_version: {type: string}
                  users:
                    type: array
                    items:
                      type: object
                      required: [user_id, score]
                      properties:
                        user_id: {$ref: '#/components/schemas/Id'}
                        score: {type: number, description: About 1 for the average user. It is no probability.}
        '404': {$ref: '#/components/responses/Problem'}
