tags:
  - name: Checkup
    description: What would embarrass the shop, and how to mend it.
paths:
  /checkup:
    get:
      operationId: checkup
      summary: Look for faults in lists and data
      description: >-
        Samples lists, items, events, connections and scenarios, for up to 20 seconds. It changes nothing, enrols nobody in an
        experiment and counts in no report. Callers who ask one instance at the same time share one run.
        Editors and viewers get no findings about a user or a connection.
      responses:
        '200':
          description: The findings. A healthy shop has none.
          content:
            application/json:
              schema:
                type: object
                required: [findings, notes, complete]
                properties:
                  findings: {type: array, items: {$ref: '#/components/schemas/Finding'}}
                  notes: {type: array, items: {type: string}, description: 'What was not looked at, and why.'}
                  complete: {type: boolean, description: 'False if a check ran out of time, so that findings may be missing.'}
components:
  schemas:
    Finding:
      type: object
      required: [code, detail, item_ids, items, fix]
      properties:
        code:
          type: string
          description: The kind of fault. Several findings may have the same.
          enum: [not_a_product, missing_title, missing_image, missing_price, unknown_items, silent_source, bot_user,
                 empty_scenario, idle_pin, idle_quota, idle_boost]
        detail: {type: string, description: 'What is wrong, in plain words.'}
        item_ids:
          type: array
          maxItems: 1000
          items: {type: string}
          description: The items at fault, with those first that the sampled lists showed most.
        items:
          type: array
          maxItems: 50
          description: The first of those items, with their titles.
          items:
            type: object
            required: [item_id, title]
            properties:
              item_id: {type: string}
              title: {type: [string, 'null']}
        scenario: {type: string, description: 'The scenario at fault, if one is.'}
        connection: {type: string, description: 'The feed or shop at fault, if one is.'}
        user_id: {type: string, description: 'The user at fault, if one is.'}
        fix:
          type: object
          required: [text, request, undo]
          properties:
            text: {type: string, description: 'What to do, and what the request does.'}
            request:
              description: Mends the finding. Null where no single request does.
              oneOf: [{$ref: '#/components/schemas/FixRequest'}, {type: 'null'}]
            undo:
              description: Takes the request back. Null where nothing does.
              oneOf: [{$ref: '#/components/schemas/FixRequest'}, {type: 'null'}]
    FixRequest:
      type: object
      description: A request to send as it is, with your own credential.
      required: [label, method, path]
      properties:
        label: {type: string, description: A few words for its button.}
        method: {type: string, enum: [POST, PUT, DELETE]}
        path: {type: string, description: "From the API's root, percent-encoded, with its query."}
        body: {type: object, additionalProperties: true, description: 'The JSON to send, if there is any.'}
