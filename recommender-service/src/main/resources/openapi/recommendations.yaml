tags:
  - name: Recommendations
    description: Lists of items, each with its score and its reason.
paths:
  /recommend/{user_id}:
    get:
      operationId: recommend
      summary: A user's recommendations
      description: An unknown user gets what is trending, or the popular list where interest does not move on.
      parameters:
        - $ref: '#/components/parameters/UserId'
        - $ref: '#/components/parameters/ListLimit'
        - $ref: '#/components/parameters/Cursor'
        - $ref: '#/components/parameters/Profile'
        - $ref: '#/components/parameters/Genre'
        - $ref: '#/components/parameters/ExcludeGenre'
        - $ref: '#/components/parameters/Exclude'
        - $ref: '#/components/parameters/Filter'
        - $ref: '#/components/parameters/Diversity'
        - $ref: '#/components/parameters/IncludeSeen'
        - $ref: '#/components/parameters/OnePerGroup'
        - $ref: '#/components/parameters/Fill'
        - $ref: '#/components/parameters/Context'
        - $ref: '#/components/parameters/ListAttributes'
      responses:
        '200': {$ref: '#/components/responses/CachedList'}
  /recommend:
    get:
      operationId: recommendForCaller
      summary: The caller's recommendations
      parameters:
        - $ref: '#/components/parameters/ListLimit'
        - $ref: '#/components/parameters/Cursor'
        - $ref: '#/components/parameters/Profile'
        - $ref: '#/components/parameters/Genre'
        - $ref: '#/components/parameters/ExcludeGenre'
        - $ref: '#/components/parameters/Exclude'
        - $ref: '#/components/parameters/Filter'
        - $ref: '#/components/parameters/Diversity'
        - $ref: '#/components/parameters/IncludeSeen'
        - $ref: '#/components/parameters/OnePerGroup'
        - $ref: '#/components/parameters/Fill'
        - $ref: '#/components/parameters/Context'
        - $ref: '#/components/parameters/ListAttributes'
      responses:
        '200': {$ref: '#/components/responses/CachedList'}
    post:
      operationId: recommendForVisitor
      summary: Recommendations for a visitor
      description: Stores nothing. Unknown items are passed over.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [history]
              additionalProperties: false
              properties:
                history:
                  description: Oldest first.
                  type: array
                  maxItems: 10000
                  items: {$ref: '#/components/schemas/IdInput'}
                limit: {type: integer, minimum: 1, maximum: 1000, description: 5 if left out.}
                cursor: {type: [string, 'null']}
                profile: {$ref: '#/components/schemas/Profile'}
                genre: {type: array, items: {type: string}}
                exclude_genre: {type: array, items: {type: string}}
                exclude: {type: array, items: {$ref: '#/components/schemas/IdInput'}}
                filter: {type: object, additionalProperties: true}
                diversity: {type: number, minimum: 0, maximum: 1}
                include_seen: {type: boolean}
                one_per_group: {type: boolean}
                fill: {type: boolean, description: True if left out.}
                attributes: {type: array, maxItems: 100, items: {type: string}}
                context: {$ref: '#/components/schemas/Context'}
            example: {history: [last-orbit, silent-signal]}
      responses:
        '200': {$ref: '#/components/responses/List'}
  /rank:
    post:
      operationId: rank
      summary: Exactly these items, best first for a user
      description: Items that are unknown or hidden come last, with a score of 0.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [item_ids]
              additionalProperties: false
              properties:
                user_id: {$ref: '#/components/schemas/IdInput', description: A user may leave it out.}
                item_ids:
                  type: array
                  maxItems: 10000
                  items: {$ref: '#/components/schemas/IdInput'}
                profile: {$ref: '#/components/schemas/Profile'}
                attributes: {type: array, maxItems: 100, items: {type: string}}
                context: {$ref: '#/components/schemas/Context'}
            example: {user_id: user-1, item_ids: [last-orbit, perfect-heist]}
      responses:
        '200': {$ref: '#/components/responses/List'}
  /items/{item_id}/similar:
    get:
      operationId: similarItems
      summary: The items most like one item
      parameters:
        - $ref: '#/components/parameters/ItemId'
        - $ref: '#/components/parameters/ListLimit'
        - $ref: '#/components/parameters/Cursor'
        - $ref: '#/components/parameters/Profile'
        - $ref: '#/components/parameters/Genre'
        - $ref: '#/components/parameters/ExcludeGenre'
        - $ref: '#/components/parameters/Exclude'
        - $ref: '#/components/parameters/Filter'
        - $ref: '#/components/parameters/Diversity'
        - $ref: '#/components/parameters/IncludeSeen'
        - $ref: '#/components/parameters/OnePerGroup'
        - $ref: '#/components/parameters/Fill'
        - $ref: '#/components/parameters/Context'
        - $ref: '#/components/parameters/ListAttributes'
      responses:
        '200': {$ref: '#/components/responses/List'}
        '404': {$ref: '#/components/responses/Problem'}
  /items/{item_id}/together:
    get:
      operationId: togetherWithItem
      summary: What goes into the same basket or visit as one item
      parameters:
        - $ref: '#/components/parameters/ItemId'
        - $ref: '#/components/parameters/ListLimit'
        - $ref: '#/components/parameters/Cursor'
        - $ref: '#/components/parameters/Profile'
        - $ref: '#/components/parameters/Genre'
        - $ref: '#/components/parameters/ExcludeGenre'
        - $ref: '#/components/parameters/Exclude'
        - $ref: '#/components/parameters/Filter'
        - $ref: '#/components/parameters/Diversity'
        - $ref: '#/components/parameters/IncludeSeen'
        - $ref: '#/components/parameters/OnePerGroup'
        - $ref: '#/components/parameters/Fill'
        - $ref: '#/components/parameters/Context'
        - $ref: '#/components/parameters/ListAttributes'
      responses:
        '200': {$ref: '#/components/responses/List'}
        '404': {$ref: '#/components/responses/Problem'}
  /together:
    post:
      operationId: togetherWithItems
      summary: What goes into the same basket or visit as some items
      description: Stores nothing. Unknown items are passed over.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [item_ids]
              additionalProperties: false
              properties:
                item_ids:
                  type: array
                  maxItems: 10000
                  items: {$ref: '#/components/schemas/IdInput'}
                limit: {type: integer, minimum: 1, maximum: 1000, description: 5 if left out.}
                cursor: {type: [string, 'null']}
                profile: {$ref: '#/components/schemas/Profile'}
                genre: {type: array, items: {type: string}}
                exclude_genre: {type: array, items: {type: string}}
                exclude: {type: array, items: {$ref: '#/components/schemas/IdInput'}}
                filter: {type: object, additionalProperties: true}
                diversity: {type: number, minimum: 0, maximum: 1}
                include_seen: {type: boolean}
                one_per_group: {type: boolean}
                fill: {type: boolean, description: True if left out.}
                attributes: {type: array, maxItems: 100, items: {type: string}}
                context: {$ref: '#/components/schemas/Context'}
            example: {item_ids: [last-orbit]}
      responses:
        '200': {$ref: '#/components/responses/List'}
  /recommend/{user_id}/values/{name}:
    get:
      operationId: recommendValues
      summary: The genres, tags or brands that suit a user, each with its best items
      description: |
        The list options choose the items. A value with no item left is not listed, and an item with several values may be
        under each. An attribute that the caller may not see is a 403.
      parameters:
        - $ref: '#/components/parameters/UserId'
        - name: name
          in: path
          required: true
          description: '`genres`, `tags`, or an attribute, as `brand` or `attributes__brand`.'
          schema: {type: string}
          example: genres
        - name: limit
          in: query
          description: How many values.
          schema: {type: integer, minimum: 1, maximum: 100, default: 5}
        - name: items_each
          in: query
          description: How many items for each value.
          schema: {type: integer, minimum: 0, maximum: 100, default: 5}
        - $ref: '#/components/parameters/Profile'
        - $ref: '#/components/parameters/Genre'
        - $ref: '#/components/parameters/ExcludeGenre'
        - $ref: '#/components/parameters/Exclude'
        - $ref: '#/components/parameters/Filter'
        - $ref: '#/components/parameters/Diversity'
        - $ref: '#/components/parameters/IncludeSeen'
        - $ref: '#/components/parameters/OnePerGroup'
        - $ref: '#/components/parameters/Fill'
        - $ref: '#/components/parameters/Context'
        - $ref: '#/components/parameters/ListAttributes'
      responses:
        '200':
          description: Best first, in one page.
          content:
            application/json:
              schema:
                type: object
                required: [user_id, model_version, degraded, values]
                properties:
                  user_id: {type: string}
                  model_version: {type: string}
                  degraded: {type: boolean, description: The database was away and the user's latest feedback may be missing.}
                  values:
                    type: array
                    items:
                      type: object
                      required: [value, score, items]
                      properties:
                        value: {type: [string, number, boolean], description: As its first item spells it.}
                        score: {type: number, description: 'Its share of the user''s interest, from 0 to 1.'}
                        items:
                          type: array
                          items: {$ref: '#/components/schemas/Recommendation'}
  /users/{user_id}/again:
    get:
      operationId: again
      summary: A user's own items, those most due first
      description: Only items that they took and have not disliked or returned. The list is not topped up.
      parameters:
        - $ref: '#/components/parameters/UserId'
        - $ref: '#/components/parameters/ListLimit'
        - $ref: '#/components/parameters/Cursor'
        - $ref: '#/components/parameters/Profile'
        - $ref: '#/components/parameters/Genre'
        - $ref: '#/components/parameters/ExcludeGenre'
        - $ref: '#/components/parameters/Exclude'
        - $ref: '#/components/parameters/Filter'
        - $ref: '#/components/parameters/Diversity'
        - $ref: '#/components/parameters/IncludeSeen'
        - $ref: '#/components/parameters/OnePerGroup'
        - $ref: '#/components/parameters/Fill'
        - $ref: '#/components/parameters/Context'
        - $ref: '#/components/parameters/ListAttributes'
      responses:
        '200': {$ref: '#/components/responses/List'}
  /users/{user_id}/recent:
    get:
      operationId: recentlyViewed
      summary: What a user viewed or clicked, newest first
      description: The list is not topped up.
      parameters:
        - $ref: '#/components/parameters/UserId'
        - $ref: '#/components/parameters/ListLimit'
        - $ref: '#/components/parameters/Cursor'
        - $ref: '#/components/parameters/Profile'
        - $ref: '#/components/parameters/Genre'
        - $ref: '#/components/parameters/ExcludeGenre'
        - $ref: '#/components/parameters/Exclude'
        - $ref: '#/components/parameters/Filter'
        - $ref: '#/components/parameters/Diversity'
        - $ref: '#/components/parameters/IncludeSeen'
        - $ref: '#/components/parameters/OnePerGroup'
        - $ref: '#/components/parameters/Fill'
        - $ref: '#/components/parameters/Context'
        - $ref: '#/components/parameters/ListAttributes'
      responses:
        '200': {$ref: '#/components/responses/List'}
  /popular:
    get:
      operationId: popular
      summary: The items that most users like
      parameters:
        - $ref: '#/components/parameters/ListLimit'
        - $ref: '#/components/parameters/Cursor'
        - $ref: '#/components/parameters/Profile'
        - $ref: '#/components/parameters/Genre'
        - $ref: '#/components/parameters/ExcludeGenre'
        - $ref: '#/components/parameters/Exclude'
        - $ref: '#/components/parameters/Filter'
        - $ref: '#/components/parameters/Diversity'
        - $ref: '#/components/parameters/IncludeSeen'
        - $ref: '#/components/parameters/OnePerGroup'
        - $ref: '#/components/parameters/Fill'
        - $ref: '#/components/parameters/Context'
        - $ref: '#/components/parameters/ListAttributes'
      responses:
        '200': {$ref: '#/components/responses/List'}
  /trending:
    get:
      operationId: trending
      summary: The items that most users liked lately
      parameters:
        - $ref: '#/components/parameters/ListLimit'
        - $ref: '#/components/parameters/Cursor'
        - $ref: '#/components/parameters/Profile'
        - $ref: '#/components/parameters/Genre'
        - $ref: '#/components/parameters/ExcludeGenre'
        - $ref: '#/components/parameters/Exclude'
        - $ref: '#/components/parameters/Filter'
        - $ref: '#/components/parameters/Diversity'
        - $ref: '#/components/parameters/IncludeSeen'
        - $ref: '#/components/parameters/OnePerGroup'
        - $ref: '#/components/parameters/Fill'
        - $ref: '#/components/parameters/Context'
        - $ref: '#/components/parameters/ListAttributes'
      responses:
        '200': {$ref: '#/components/responses/List'}
  /latest:
    get:
      operationId: latest
      summary: The items that were added last
      description: Ordered by arrival alone, so every score is 0 and `diversity` has no effect.
      parameters:
        - $ref: '#/components/parameters/ListLimit'
        - $ref: '#/components/parameters/Cursor'
        - $ref: '#/components/parameters/Profile'
        - $ref: '#/components/parameters/Genre'
        - $ref: '#/components/parameters/ExcludeGenre'
        - $ref: '#/components/parameters/Exclude'
        - $ref: '#/components/parameters/Filter'
        - $ref: '#/components/parameters/Diversity'
        - $ref: '#/components/parameters/IncludeSeen'
        - $ref: '#/components/parameters/OnePerGroup'
        - $ref: '#/components/parameters/Fill'
        - $ref: '#/components/parameters/Context'
        - $ref: '#/components/parameters/ListAttributes'
      responses:
        '200': {$ref: '#/components/responses/List'}
  /users/{user_id}/similar:
    get:
      operationId: similarUsers
      summary: The users whose liked items overlap most with a user's
      parameters:
        - $ref: '#/components/parameters/UserId'
        - $ref: '#/components/parameters/ListLimit'
      responses:
        '200':
          description: Nearest first, in one page.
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
                      required: [user_id, similarity]
                      properties:
                        user_id: {$ref: '#/components/schemas/Id'}
                        similarity: {type: number, description: 'Jaccard, from 0 to 1.'}
                  next_cursor: {type: 'null'}
components:
  parameters:
    ListLimit:
      name: limit
      in: query
      schema: {type: integer, minimum: 1, maximum: 1000, default: 5}
    Profile:
      name: profile
      in: query
      schema: {$ref: '#/components/schemas/Profile'}
    Genre:
      name: genre
      in: query
      description: Only items with any of these genres, in any letter case.
      schema: {type: array, items: {type: string}}
    ExcludeGenre:
      name: exclude_genre
      in: query
      description: No items with any of these genres, in any letter case.
      schema: {type: array, items: {type: string}}
    Exclude:
      name: exclude
      in: query
      description: Item ids to leave out.
      schema: {type: array, items: {$ref: '#/components/schemas/Id'}}
    Diversity:
      name: diversity
      in: query
      description: Trades score for variety of genres and tags.
      schema: {type: number, minimum: 0, maximum: 1, default: 0}
    IncludeSeen:
      name: include_seen
      in: query
      description: Also list the user's own items, ranked by how likely they are to be taken again.
      schema: {type: boolean, default: false}
    OnePerGroup:
      name: one_per_group
      in: query
      description: At most one variant of a product, over all pages, and none of a product that the user has seen.
      schema: {type: boolean, default: false}
    Fill:
      name: fill
      in: query
      description: False leaves out entries with no real support, so the list may be short or empty.
      schema: {type: boolean, default: true}
    ListAttributes:
      name: attributes
      in: query
      description: Comma-separated attributes to add to each entry, as far as the caller may see them.
      schema: {type: string}
  responses:
    List:
      description: A page of the list.
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Recommendations'}
    CachedList:
      description: A page of the list.
      headers:
        X-Cache:
          description: Whether the per-user cache held it.
          schema: {type: string, enum: [hit, miss]}
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Recommendations'}
  schemas:
    Profile:
      type: string
      enum: [tuned, classic]
      description: How items are scored; `tuned` if left out.
    Recommendations:
      type: object
      required: [user_id, strategy, model_version, degraded, next_cursor, items]
      properties:
        user_id: {type: [string, 'null'], description: Null for a list that is for no user.}
        strategy: {type: string, enum: [hybrid, popular]}
        model_version: {type: string}
        degraded: {type: boolean, description: The database was away and the user's latest feedback may be missing.}
        next_cursor: {type: [string, 'null'], description: 'Null at the end of the catalogue, or after 10,000 items.'}
        items:
          type: array
          items: {$ref: '#/components/schemas/Recommendation'}
    Recommendation:
      type: object
      required: [item_id, title, genres, score, signals, reason]
      properties:
        item_id: {$ref: '#/components/schemas/Id'}
        title: {type: [string, 'null']}
        genres: {type: array, items: {type: string}}
        score: {type: number}
        attributes: {type: object, additionalProperties: true, description: Those that were asked for.}
        rules:
          type: array
          description: In a scenario's list, the rules that moved it.
          items: {type: string, examples: ['boosts[0]', 'pins[1]', 'quotas[0]', explore]}
        match: {$ref: '#/components/schemas/SearchMatch'}
        signals:
          type: object
          description: They add up to the score.
          required: [collaborative, content, popularity]
          properties:
            collaborative: {type: number}
            content: {type: number}
            popularity: {type: number}
        reason:
          type: object
          required: [signal, text, because]
          properties:
            signal: {type: string, enum: [collaborative, content, popularity], description: The largest signal.}
            text: {type: string}
            support:
              type: integer
              description: How many people, or for "together" how many orders, are behind a sentence that speaks of them.
            because:
              type: array
              description: The user's own items that contributed most.
              maxItems: 3
              items:
                type: object
                required: [item_id, title]
                properties:
                  item_id: {$ref: '#/components/schemas/Id'}
                  title: {type: [string, 'null']}
