tags:
  - name: Scenarios
    description: Named places on a site, each with its rules and its report.
paths:
  /scenarios:
    get:
      operationId: listScenarios
      summary: Every scenario, by name
      parameters:
        - {name: deleted, in: query, description: 'Lists the deleted scenarios that have a report instead, each as it last was.', schema: {type: boolean, default: false}}
      responses:
        '200':
          description: In one page.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items: {type: array, items: {$ref: '#/components/schemas/Scenario'}}
                  next_cursor: {type: 'null'}
  /scenarios/{name}:
    parameters:
      - $ref: '#/components/parameters/ScenarioName'
    get:
      operationId: getScenario
      summary: One scenario
      responses:
        '200': {$ref: '#/components/responses/Scenario'}
        '404': {$ref: '#/components/responses/Problem'}
    put:
      operationId: putScenario
      summary: Create or replace a scenario
      description: |
        It is in force on every instance before the answer. One that cannot work is a 400 whose `errors` name each
        field and cause.
      parameters:
        - {name: dry_run, in: query, description: 'Checks it, and stores nothing.', schema: {type: boolean, default: false}}
        - {name: if_version, in: query, description: 'Refuses with a 409 unless this is the stored version; 0 for none.', schema: {type: integer}}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/Scenario'}
            example: {source: for_you, limit: 12}
      responses:
        '200': {$ref: '#/components/responses/Scenario'}
        '409': {$ref: '#/components/responses/Problem'}
    delete:
      operationId: deleteScenario
      summary: Delete a scenario
      description: Its versions and its report can still be read, and go on if the name is used again. A running experiment must be stopped first.
      responses:
        '204': {description: Deleted.}
        '404': {$ref: '#/components/responses/Problem'}
        '409': {$ref: '#/components/responses/Problem'}
  /scenarios/{name}/versions:
    get:
      operationId: listScenarioVersions
      summary: Who changed a scenario, when, and to what
      parameters:
        - $ref: '#/components/parameters/ScenarioName'
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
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
                    items:
                      type: object
                      required: [version, changed_by, changed_at, note, scenario]
                      properties:
                        version: {type: integer}
                        changed_by: {type: string, description: A service's name or the user id of an admin or an editor.}
                        changed_by_email: {type: string, description: 'The email of that account, while it exists.'}
                        changed_at: {type: string, format: date-time}
                        note: {type: [string, 'null']}
                        scenario:
                          description: Null where it was deleted.
                          oneOf: [{$ref: '#/components/schemas/Scenario'}, {type: 'null'}]
                  next_cursor: {type: [string, 'null']}
        '404': {$ref: '#/components/responses/Problem'}
  /scenarios/{name}/items:
    get:
      operationId: scenarioItems
      summary: A scenario's list
      parameters:
        - $ref: '#/components/parameters/ScenarioName'
        - $ref: '#/components/parameters/ScenarioUser'
        - $ref: '#/components/parameters/ScenarioItem'
        - $ref: '#/components/parameters/ScenarioLimit'
        - $ref: '#/components/parameters/Cursor'
        - $ref: '#/components/parameters/ListAttributes'
        - $ref: '#/components/parameters/ScenarioParameter'
        - $ref: '#/components/parameters/SearchText'
        - $ref: '#/components/parameters/Facets'
        - $ref: '#/components/parameters/Explain'
        - $ref: '#/components/parameters/Context'
      responses:
        '200': {$ref: '#/components/responses/ScenarioList'}
        '404': {$ref: '#/components/responses/Problem'}
        '413': {$ref: '#/components/responses/Problem'}
  /scenarios/preview:
    post:
      operationId: previewScenario
      summary: The list of a scenario that is not saved
      description: >-
        Counts nothing, and has no `recommendation_id`. An editor or a viewer may name any user. That user's stored
        attributes are then not read, `because` does not name their history, and the sources `again` and `recent` are a 403.
      parameters:
        - $ref: '#/components/parameters/ScenarioUser'
        - $ref: '#/components/parameters/ScenarioItem'
        - $ref: '#/components/parameters/ScenarioLimit'
        - $ref: '#/components/parameters/Cursor'
        - $ref: '#/components/parameters/ListAttributes'
        - $ref: '#/components/parameters/ScenarioParameter'
        - $ref: '#/components/parameters/SearchText'
        - $ref: '#/components/parameters/Facets'
        - $ref: '#/components/parameters/Explain'
        - $ref: '#/components/parameters/Context'
        - name: at
          in: query
          description: Applies the boosts that are in force at this time. Items, prices, `$now` and the user stay as they are now.
          schema: {type: string, format: date-time}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/Scenario'}
            example: {source: popular, limit: 4}
      responses:
        '200': {$ref: '#/components/responses/ScenarioList'}
        '404': {$ref: '#/components/responses/Problem'}
components:
  parameters:
    ScenarioName:
      name: name
      in: path
      required: true
      description: Up to 64 letters, digits, `_` and `-`.
      schema: {type: string}
      example: newsletter
    ScenarioUser:
      name: user_id
      in: query
      description: Whom it is for. A user or a visitor may leave it out.
      schema: {$ref: '#/components/schemas/Id'}
    ScenarioItem:
      name: item_id
      in: query
      description: The item on the page, or those in the cart. `similar`, `together` and `$item` need one.
      schema: {type: array, maxItems: 100, items: {$ref: '#/components/schemas/Id'}}
    ScenarioLimit:
      name: limit
      in: query
      description: The scenario's own if left out.
      schema: {type: integer, minimum: 1, maximum: 1000}
    ScenarioParameter:
      name: param.*
      in: query
      description: '`param.country=DE` gives `{"$param": "country"}` its value.'
      schema: {type: string}
  responses:
    Scenario:
      description: The scenario, with its name and version.
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Scenario'}
    ScenarioList:
      description: A page of the list.
      headers:
        X-Cache:
          description: Whether the ranking was cached. The id never is.
          schema: {type: string, enum: [hit, miss]}
      content:
        application/json:
          schema: {$ref: '#/components/schemas/ScenarioList'}
  schemas:
    ScenarioList:
      type: object
      required: [recommendation_id, user_id, strategy, model_version, degraded, next_cursor, items]
      properties:
        recommendation_id: {type: [string, 'null'], description: Send it with impressions and clicks. Null in a preview.}
        variant: {type: string, description: Only during an experiment.}
        fill: {type: boolean, enum: [false], description: Only where the scenario does not fill its list.}
        roles: {$ref: '#/components/schemas/CardRoles'}
        total: {$ref: '#/components/schemas/SearchTotal'}
        corrected: {$ref: '#/components/schemas/Corrected'}
        facets: {$ref: '#/components/schemas/Facets'}
        user_id: {type: [string, 'null']}
        strategy: {type: string, enum: [hybrid, popular]}
        model_version: {type: string}
        degraded: {type: boolean}
        next_cursor: {type: [string, 'null']}
        items: {type: array, items: {$ref: '#/components/schemas/Recommendation'}}
    CardRoles:
      type: object
      description: With `attributes=@card`, which adds the attributes that have these roles, their names.
      properties:
        price: {type: string}
        image: {type: string}
        url: {type: string}
        currency: {type: string}
        regular_price: {type: string, description: An entry has this attribute only while its price is lower.}
    ScenarioFilter:
      type: object
      additionalProperties: true
      description: |
        A filter as elsewhere. A value may be `{"$item": "attributes__price"}`, with an optional `"times": 1.2`, or
        `{"$param": "country"}` or `{"$user": "age"}`, with an optional `"default"`. `$user` is a stored attribute, never the
        context; without it and a default, the condition lets no item through.
    Scenario:
      type: object
      additionalProperties: false
      properties:
        name: {type: string, readOnly: true}
        version: {type: integer, readOnly: true}
        updated_at: {type: string, format: date-time, readOnly: true}
        description: {type: string, maxLength: 1000}
        source: {type: string, enum: [for_you, similar, together, again, recent, popular, trending, latest, search], description: '`for_you` if left out.'}
        limit: {type: integer, minimum: 1, maximum: 1000, description: 10 if left out.}
        profile: {$ref: '#/components/schemas/Profile'}
        filter: {$ref: '#/components/schemas/ScenarioFilter'}
        attributes: {type: array, items: {type: string}, description: 'Added to each entry, as far as the caller may see them.'}
        one_per_group: {type: boolean}
        fill: {type: boolean, description: 'False leaves out entries with no real support, so the list may be short or empty.'}
        complements:
          type: boolean
          description: |
            Only with the source `together`. True leaves out items of the same kind as the page's item or the basket: those
            that share its most specific genre, or whose titles read alike.
        due:
          type: boolean
          description: |
            Only with the source `again`. True keeps the items that the user can be expected to take again, once four fifths
            of the usual interval have passed.
        diversity: {type: number, minimum: 0, maximum: 1}
        exclude_events:
          type: object
          description: For each event type, `forever` or an age such as `30d`. If left out, everything seen is left out.
          additionalProperties: {type: string}
        boosts:
          type: array
          maxItems: 20
          items:
            type: object
            required: [filter, factor]
            properties:
              filter: {$ref: '#/components/schemas/ScenarioFilter'}
              factor: {type: number, exclusiveMinimum: 0, maximum: 1000000, description: Below 1 it buries.}
              from: {type: [string, 'null'], format: date-time}
              until: {type: [string, 'null'], format: date-time}
        pins:
          type: array
          maxItems: 100
          items:
            type: object
            required: [item_id, position]
            properties:
              item_id: {$ref: '#/components/schemas/IdInput'}
              position: {type: integer, minimum: 1}
        quotas:
          type: array
          maxItems: 20
          description: Either a `filter` with `at_least`, `at_most` or both, or an `attribute` with `at_most` for each of its values.
          items:
            type: object
            properties:
              filter: {$ref: '#/components/schemas/ScenarioFilter'}
              attribute: {type: string}
              at_least: {type: integer, minimum: 1}
              at_most: {type: integer, minimum: 1}
        rotation:
          type: object
          required: [after_impressions, within]
          properties:
            after_impressions: {type: integer, minimum: 1}
            within: {type: string, examples: [7d]}
        explore: {type: number, minimum: 0, maximum: 0.5, description: The share of places for new items.}
