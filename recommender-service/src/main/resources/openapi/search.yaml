tags:
  - name: Search
paths:
  /search:
    get:
      operationId: search
      summary: Search the catalogue, or list a category in the user's order
      description: |
        What matches `q`, the best match first. Taste, popularity and clicks reorder what matches about equally well. The list
        is never filled up. Without `q`, it holds all that passes the filter. What the user has seen is included either way.
        The first search of an instance waits for its index.
      parameters:
        - $ref: '#/components/parameters/SearchText'
        - $ref: '#/components/parameters/ScenarioUser'
        - $ref: '#/components/parameters/Facets'
        - $ref: '#/components/parameters/Explain'
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 10}}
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
        '200':
          description: A page of the results.
          content:
            application/json:
              schema:
                type: object
                required: [total, user_id, strategy, model_version, degraded, next_cursor, items]
                properties:
                  total: {$ref: '#/components/schemas/SearchTotal'}
                  corrected: {$ref: '#/components/schemas/Corrected'}
                  facets: {$ref: '#/components/schemas/Facets'}
                  roles: {$ref: '#/components/schemas/CardRoles'}
                  user_id: {type: [string, 'null']}
                  strategy: {type: string, enum: [hybrid, popular]}
                  model_version: {type: string}
                  degraded: {type: boolean}
                  next_cursor: {type: [string, 'null']}
                  items: {type: array, items: {$ref: '#/components/schemas/Recommendation'}}
  /search/suggest:
    get:
      operationId: suggest
      summary: Queries and items for a text that is being typed
      description: The same for every user. It is not logged, and counts in no report.
      parameters:
        - {name: q, in: query, description: 'Its last word may be unfinished. If it is blank, so is the answer.', schema: {type: string, maxLength: 200}, example: chr}
        - {name: scenario, in: query, description: 'One with the source `search`, whose rules then hold.', schema: {type: string}}
        - {name: user_id, in: query, description: Only for a scenario whose filter has a `$user`., schema: {$ref: '#/components/schemas/Id'}}
        - {name: limit, in: query, description: Of the items., schema: {type: integer, minimum: 1, maximum: 20, default: 5}}
        - $ref: '#/components/parameters/ListAttributes'
        - $ref: '#/components/parameters/ScenarioParameter'
      responses:
        '200':
          description: Each suggestion finds something.
          content:
            application/json:
              schema:
                type: object
                required: [suggestions, items]
                properties:
                  suggestions: {type: array, maxItems: 8, items: {type: string}}
                  roles: {$ref: '#/components/schemas/CardRoles'}
                  items: {type: array, items: {$ref: '#/components/schemas/Recommendation'}}
        '404': {$ref: '#/components/responses/Problem'}
components:
  parameters:
    SearchText:
      name: q
      in: query
      description: What to search for. It is only ever text, and its first 16 words count. Lists of other sources ignore it.
      schema: {type: string, maxLength: 200}
    Facets:
      name: facets
      in: query
      description: 'For a search, up to 10 fields whose values are counted, such as `genres,tags,attributes__brand`.'
      schema: {type: string}
    Explain:
      name: explain
      in: query
      description: For a search, adds `match` to each entry. Such a search is not logged.
      schema: {type: boolean, default: false}
  schemas:
    SearchTotal:
      type: integer
      description: For a search, the results on all pages. With `one_per_group`, a group counts once.
    Corrected:
      type: string
      description: What was searched for instead. Only if a word was respelled.
    Facets:
      type: object
      description: For each field that was asked for, its 100 commonest values among the results of all pages.
      additionalProperties:
        type: array
        items:
          type: object
          required: [value, count]
          properties:
            value: {type: [string, number, boolean]}
            count: {type: integer}
    SearchMatch:
      type: object
      description: With `explain`, why it is there. The four numbers add up to its score before a scenario's boosts.
      required: [words, relevance, taste, popularity, clicks]
      properties:
        words:
          type: array
          items:
            type: object
            required: [word, as, how, fields]
            properties:
              word: {type: string, description: Of the query.}
              as: {type: string, description: What it was read as.}
              how: {type: string, enum: [id, exact, form, synonym, joined, split, prefix, part, respelled]}
              fields: {type: array, items: {type: string, examples: [title, genres, attributes__brand]}}
        relevance: {type: number}
        taste: {type: number}
        popularity: {type: number}
        clicks: {type: number, description: What others chose after this query.}
