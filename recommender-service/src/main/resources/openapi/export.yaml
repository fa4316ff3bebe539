tags:
  - name: Files
    description: Imports and exports.
paths:
  /export/items:
    get:
      operationId: exportItems
      summary: Every item that is not deleted, as a file that imports again
      description: 'Columns: `item_id`, `title`, `genres`, `tags`, `attributes`, `hidden`, as they were written: without a price or a state that Kindred derives.'
      parameters:
        - {$ref: '#/components/parameters/ExportFormat'}
        - {$ref: '#/components/parameters/ExportBom'}
      responses:
        '200': {$ref: '#/components/responses/Export'}
  /export/feedback:
    get:
      operationId: exportFeedback
      summary: The latest event of each user, item and type, as a file that imports again
      description: 'Columns: `user_id`, `item_id`, `type`, `rating`, `timestamp`.'
      parameters:
        - {$ref: '#/components/parameters/ExportFormat'}
        - {$ref: '#/components/parameters/ExportBom'}
      responses:
        '200': {$ref: '#/components/responses/Export'}
  /export/events:
    get:
      operationId: exportEvents
      summary: Every event, as a file that imports again
      description: |
        Columns: `user_id` (empty for a guest's order), `item_id`, `type`, `rating`, `timestamp`, `quantity`, `value`,
        `order_id`, `event_id`, `recommendation_id`, and `context` as JSON if any event has one.
      parameters:
        - {$ref: '#/components/parameters/ExportFormat'}
        - {$ref: '#/components/parameters/ExportBom'}
      responses:
        '200': {$ref: '#/components/responses/Export'}
  /export/users:
    get:
      operationId: exportUsers
      summary: Every user who has attributes, as a file that imports again
      description: |
        Columns: `user_id`, and one for each attribute. Beyond 100 names, the rarest are JSON in a last column,
        `attributes`. In JSON Lines a user is `{"user_id", "attributes"}`.
      parameters:
        - {$ref: '#/components/parameters/ExportFormat'}
        - {$ref: '#/components/parameters/ExportBom'}
      responses:
        '200': {$ref: '#/components/responses/Export'}
  /export/recommendations:
    get:
      operationId: exportRecommendations
      summary: The list of every user who has feedback
      description: |
        One row for each item on a list. Columns: `user_id`, `rank`, `item_id`, `title`, `score`, `reason`, and
        `because` with the titles of the user's own items behind it.

        With `scenario` it is a mailing, for every user who has feedback or attributes. Each row also has the
        `recommendation_id` of its user's list, the `variant` during an experiment, and the item's attributes: a column
        for each in CSV, and `attributes` in JSON Lines. Each list counts in the scenario's report, and its user joins
        the experiment. Of the list options, only `limit` and `context.*` go with a scenario.
      parameters:
        - name: scenario
          in: query
          description: The scenario whose rules make the lists.
          schema: {type: string}
        - name: include_visitors
          in: query
          description: With a scenario, also makes lists for anonymous visitors.
          schema: {type: boolean, default: false}
        - name: dry_run
          in: query
          description: With a scenario, leaves out the ids, counts no list and enrols nobody.
          schema: {type: boolean, default: false}
        - {$ref: '#/components/parameters/ListAttributes'}
        - {$ref: '#/components/parameters/ScenarioItem'}
        - {$ref: '#/components/parameters/ScenarioParameter'}
        - {$ref: '#/components/parameters/ExportFormat'}
        - {$ref: '#/components/parameters/ExportBom'}
        - {$ref: '#/components/parameters/ListLimit'}
        - {$ref: '#/components/parameters/Profile'}
        - {$ref: '#/components/parameters/Genre'}
        - {$ref: '#/components/parameters/ExcludeGenre'}
        - {$ref: '#/components/parameters/Exclude'}
        - {$ref: '#/components/parameters/Filter'}
        - {$ref: '#/components/parameters/Diversity'}
        - {$ref: '#/components/parameters/IncludeSeen'}
        - {$ref: '#/components/parameters/OnePerGroup'}
        - {$ref: '#/components/parameters/Fill'}
        - {$ref: '#/components/parameters/Context'}
      responses:
        '200': {$ref: '#/components/responses/Export'}
        '404': {$ref: '#/components/responses/Problem'}
components:
  parameters:
    ExportFormat:
      name: format
      in: query
      schema: {type: string, enum: [csv, jsonl], default: csv}
    ExportBom:
      name: bom
      in: query
      description: Starts CSV with the byte-order mark by which Excel knows UTF-8.
      schema: {type: boolean, default: false}
  responses:
    Export:
      description: |
        The file, streamed. If the export fails midway, the connection is cut before the last chunk. In CSV, text
        that a spreadsheet would run as a formula has an apostrophe in front, which an import takes off.
      headers:
        X-Estimated-Rows:
          description: The number of rows; for recommendations, an upper bound. A key with a filter does not get it.
          schema: {type: integer}
      content:
        text/csv:
          schema: {type: string}
        application/x-ndjson:
          schema: {type: string}
