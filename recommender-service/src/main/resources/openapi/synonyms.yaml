tags:
  - name: Search
paths:
  /synonyms:
    get:
      operationId: listSynonyms
      summary: The sets of synonyms
      parameters:
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 1000}}
        - $ref: '#/components/parameters/Cursor'
      responses:
        '200':
          description: By name.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items:
                    type: array
                    items: {$ref: '#/components/schemas/SynonymSet'}
                  next_cursor: {type: [string, 'null']}
  /synonyms/{name}:
    get:
      operationId: getSynonyms
      summary: One set of synonyms
      parameters:
        - $ref: '#/components/parameters/SynonymsName'
      responses:
        '200':
          description: The set.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/SynonymSet'}
        '404': {$ref: '#/components/responses/Problem'}
    put:
      operationId: putSynonyms
      summary: Say that some words mean the same in a search
      description: Creates or replaces the set. At most 5,000 sets may be stored.
      parameters:
        - $ref: '#/components/parameters/SynonymsName'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [words]
              properties:
                name: {type: string, description: The one in the path.}
                words:
                  type: array
                  description: Words or phrases. Of those that differ only in case or spacing, the first is kept.
                  minItems: 2
                  maxItems: 50
                  items: {type: string, maxLength: 100}
            example: {words: [sofa, couch]}
      responses:
        '200':
          description: In force on every instance.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/SynonymSet'}
    delete:
      operationId: deleteSynonyms
      summary: Delete a set of synonyms
      parameters:
        - $ref: '#/components/parameters/SynonymsName'
      responses:
        '204': {description: Deleted on every instance.}
        '404': {$ref: '#/components/responses/Problem'}
components:
  parameters:
    SynonymsName: {name: name, in: path, required: true, schema: {$ref: '#/components/schemas/Id'}, example: sofa}
  schemas:
    SynonymSet:
      type: object
      required: [name, words]
      properties:
        name: {type: string}
        words: {type: array, items: {type: string}}
