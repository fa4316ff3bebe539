tags:
  - name: Scenarios
paths:
  /rows:
    get:
      operationId: rows
      summary: The rows of a whole page
      description: |
        One list for each `scenario`, from one read of the user's history. No item or group is in two rows: pins are placed
        first, and then earlier rows choose first. Each row has its own `recommendation_id`, report, experiment and cursor.
        A row that cannot be made holds an `error`, and the others are still made.
      parameters:
        - name: scenario
          in: query
          required: true
          description: One for each row. A name may come twice.
          schema: {type: array, minItems: 1, maxItems: 20, items: {type: string}}
          example: [newsletter]
        - $ref: '#/components/parameters/ScenarioUser'
        - $ref: '#/components/parameters/ScenarioItem'
        - $ref: '#/components/parameters/ScenarioLimit'
        - {name: cursor, in: query, description: 'Only with one row. With more, write `row.N.cursor`.', schema: {type: string}}
        - $ref: '#/components/parameters/ListAttributes'
        - $ref: '#/components/parameters/ScenarioParameter'
        - $ref: '#/components/parameters/SearchText'
        - $ref: '#/components/parameters/Facets'
        - $ref: '#/components/parameters/Explain'
        - $ref: '#/components/parameters/Context'
        - name: row.*
          in: query
          description: |
            `row.0.limit=4` is for the first row alone, in place of `limit`. So for `item_id`, `cursor`, `attributes`,
            `param.NAME`, `context.NAME`, `q`, `facets` and `explain`.
          schema: {type: string}
        - name: exclude
          in: query
          description: Items that the page shows already. They and their groups are left out.
          schema: {type: array, maxItems: 1000, items: {$ref: '#/components/schemas/Id'}}
        - name: viewed
          in: query
          description: The item whose page this is. It is in no row, and counts as the user's latest view. Nothing is stored.
          schema: {type: array, maxItems: 20, items: {$ref: '#/components/schemas/Id'}}
        - name: new_visitor
          in: query
          description: With a browser key, makes a visitor as `POST /auth/visitors` does. The rows are then theirs.
          schema: {type: boolean, default: false}
      responses:
        '200':
          description: The rows, in the order of their scenarios.
          content:
            application/json:
              schema:
                type: object
                required: [rows]
                properties:
                  visitor:
                    description: With `new_visitor`, unless none can be made now. The rows are then for nobody.
                    allOf: [{$ref: '#/components/schemas/VisitorTokens'}]
                  rows:
                    type: array
                    items:
                      oneOf: [{$ref: '#/components/schemas/ScenarioList'}, {$ref: '#/components/schemas/RefusedRow'}]
        '413': {$ref: '#/components/responses/Problem'}
components:
  schemas:
    RefusedRow:
      type: object
      required: [error]
      properties:
        error:
          type: object
          description: What the scenario's own route would have answered.
          required: [status, code, detail]
          properties:
            status: {type: integer}
            code: {type: string}
            detail: {type: string}
