tags:
  - name: Feedback
    description: What users did. Users need no registration.
paths:
  /feedback:
    post:
      operationId: sendFeedback
      summary: Record feedback
      description: |
        All or nothing. Every event is kept, repeats too, and a retry is harmless: an `event_id` is stored once, and
        without one the same user, item, type, order and timestamp are one event. So are two that have neither a
        timestamp nor an order and come within a minute.

        An unknown item is created without a title for a service or an admin, and is a 404 for a user.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - $ref: '#/components/schemas/FeedbackInput'
                - type: array
                  maxItems: 10000
                  items: {$ref: '#/components/schemas/FeedbackInput'}
            example: {user_id: user-1, item_id: last-orbit, rating: 4.5}
      responses:
        '200':
          description: Committed. The user's next list reflects it, on every instance.
          content:
            application/json:
              schema:
                type: object
                required: [recorded]
                properties:
                  recorded: {type: integer}
        '404': {$ref: '#/components/responses/Problem'}
  /users:
    get:
      operationId: listUsers
      summary: The users who have given feedback
      parameters:
        - {name: q, in: query, description: The start of the id., schema: {type: string}}
        - $ref: '#/components/parameters/FeedbackLimit'
        - $ref: '#/components/parameters/Cursor'
      responses:
        '200':
          description: In the order of their ids.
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
                      required: [user_id, feedback_count]
                      properties:
                        user_id: {$ref: '#/components/schemas/Id'}
                        feedback_count: {type: integer}
                  next_cursor: {type: [string, 'null']}
  /users/{user_id}:
    delete:
      operationId: eraseUser
      summary: Erase a user's events, feedback and attributes
      description: It leaves the database and the caches at once, and the model at the next build. An account stays. It covers every id that a shop has linked to the user.
      parameters:
        - $ref: '#/components/parameters/UserId'
        - name: for_good
          in: query
          description: Also passes over the user's earlier events, and undated ones, in any later import, feed, webhook or Segment message. Only a keyed hash of each id is kept.
          schema: {type: boolean, default: false}
      responses:
        '204': {description: Nothing of the user is stored any more.}
  /users/{user_id}/feedback:
    get:
      operationId: listFeedback
      summary: A user's feedback
      description: The latest event of each item and type, without returns and impressions.
      parameters:
        - $ref: '#/components/parameters/UserId'
        - $ref: '#/components/parameters/FeedbackLimit'
        - $ref: '#/components/parameters/Cursor'
      responses:
        '200':
          description: Newest first.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items:
                    type: array
                    items: {$ref: '#/components/schemas/Feedback'}
                  next_cursor: {type: [string, 'null']}
  /users/{user_id}/feedback/{item_id}:
    delete:
      operationId: deleteFeedback
      summary: Take back all of a user's events on an item
      parameters:
        - $ref: '#/components/parameters/UserId'
        - $ref: '#/components/parameters/ItemId'
      responses:
        '204': {description: There is none any more.}
  /users/{user_id}/merge:
    post:
      operationId: mergeUsers
      summary: Fold a visitor's history into this user
      description: Every event moves. Where both have a feedback record for an item and type, the later one wins. Attributes move too, and this user's own values win. A user, or a key with a filter, must send `from_token`.
      parameters:
        - $ref: '#/components/parameters/UserId'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                from_user_id: {$ref: '#/components/schemas/IdInput', description: For services and admins.}
                from_token: {type: string, description: The access or refresh token of an anonymous visitor.}
            example: {from_user_id: guest-1}
      responses:
        '200':
          description: How many records the visitor had.
          content:
            application/json:
              schema:
                type: object
                required: [merged]
                properties:
                  merged: {type: integer}
components:
  parameters:
    FeedbackLimit:
      name: limit
      in: query
      schema: {type: integer, minimum: 1, maximum: 1000, default: 100}
  schemas:
    FeedbackType:
      type: string
      description: A built-in or a declared type. `GET /event-types` lists them.
      examples: [rating, like, dislike, view, click, cart, purchase, return, impression]
    FeedbackInput:
      type: object
      required: [item_id]
      additionalProperties: false
      properties:
        user_id: {$ref: '#/components/schemas/IdInput', description: A user may leave it out.}
        item_id: {$ref: '#/components/schemas/IdInput'}
        type: {$ref: '#/components/schemas/FeedbackType', description: 'By default `rating` with a rating, `purchase` with an order or a value, and else `like`.'}
        rating: {type: number, description: 'With the type `rating` only; 0.5 to 5 unless the server sets another scale.'}
        timestamp: {type: string, format: date-time, description: Now if left out.}
        quantity: {type: number, exclusiveMinimum: 0, maximum: 1000000000, default: 1, description: 'Units, plays or minutes.'}
        value: {type: number, minimum: 0, maximum: 1000000000000, description: 'Money, for the whole quantity.'}
        order_id: {$ref: '#/components/schemas/IdInput', description: Events that share it are one basket.}
        event_id: {$ref: '#/components/schemas/IdInput', description: The sender's id. An event whose id is known is passed over.}
        recommendation_id: {type: string, maxLength: 4096, description: The list that the item came from.}
        context: {$ref: '#/components/schemas/Context'}
    Feedback:
      type: object
      required: [user_id, item_id, title, type, rating, timestamp]
      properties:
        user_id: {$ref: '#/components/schemas/Id'}
        item_id: {$ref: '#/components/schemas/Id'}
        title: {type: [string, 'null']}
        type: {$ref: '#/components/schemas/FeedbackType'}
        rating: {type: [number, 'null']}
        timestamp: {type: [string, 'null'], format: date-time, description: Null if it was imported without one.}
