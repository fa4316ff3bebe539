tags:
  - name: Experiments
    description: A/B tests of a scenario's settings.
paths:
  /experiments:
    get:
      operationId: listExperiments
      summary: Every experiment with its results, newest first
      responses:
        '200':
          description: In one page.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items: {type: array, items: {$ref: '#/components/schemas/Experiment'}}
                  next_cursor: {type: 'null'}
  /experiments/{name}:
    parameters:
      - $ref: '#/components/parameters/ExperimentName'
    get:
      operationId: getExperiment
      summary: An experiment with its results and its verdict
      responses:
        '200': {$ref: '#/components/responses/Experiment'}
        '404': {$ref: '#/components/responses/Problem'}
    put:
      operationId: putExperiment
      summary: Start an experiment
      description: A scenario runs one at a time. One that has users cannot be changed; sending it again changes nothing.
      parameters:
        - {name: if_absent, in: query, description: 'Replace nothing: a name that is taken gets a 409, unless the very same experiment runs under it.', schema: {type: boolean, default: false}}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [scenario, metric, variants]
              additionalProperties: false
              properties:
                scenario: {type: string}
                metric: {$ref: '#/components/schemas/Metric'}
                variants: {$ref: '#/components/schemas/Variants'}
                shares: {$ref: '#/components/schemas/Shares'}
            example: {scenario: newsletter, metric: click, variants: {control: {source: popular}, kindred: {}}}
      responses:
        '200': {$ref: '#/components/responses/Experiment'}
        '409': {$ref: '#/components/responses/Problem'}
    delete:
      operationId: deleteExperiment
      summary: Delete an experiment and its results
      responses:
        '204': {description: Deleted.}
        '404': {$ref: '#/components/responses/Problem'}
  /experiments/{name}/stop:
    post:
      operationId: stopExperiment
      summary: Stop an experiment, and keep its results
      parameters:
        - $ref: '#/components/parameters/ExperimentName'
      responses:
        '200': {$ref: '#/components/responses/Experiment'}
        '404': {$ref: '#/components/responses/Problem'}
  /experiments/{name}/promote:
    post:
      operationId: promoteVariant
      summary: Stop an experiment, and make its winner the scenario
      description: Conditions and rules that the scenario has gained or lost since the start stay that way.
      parameters:
        - $ref: '#/components/parameters/ExperimentName'
        - {name: variant, in: query, description: Another variant than the winner., schema: {type: string}}
        - {name: if_version, in: query, description: Refuse with a 409 unless the scenario is at this version., schema: {type: integer, minimum: 0}}
        - {name: dry_run, in: query, description: 'Say what would change, and change nothing.', schema: {type: boolean, default: false}}
      responses:
        '200':
          description: The experiment, or with `dry_run` the plan.
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: '#/components/schemas/Experiment'
                  - $ref: '#/components/schemas/PromotionPlan'
        '404': {$ref: '#/components/responses/Problem'}
        '409': {$ref: '#/components/responses/Problem'}
components:
  parameters:
    ExperimentName:
      name: name
      in: path
      required: true
      description: Up to 64 letters, digits, `_` and `-`.
      schema: {type: string}
  responses:
    Experiment:
      description: The experiment.
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Experiment'}
  schemas:
    Metric:
      type: string
      enum: [click, purchase, revenue]
      description: The share of users who click or buy anything, or the revenue for each user.
    Variants:
      type: object
      description: Two to eight, each with the scenario's fields that it replaces; null removes one. The others are compared with `control`, or else with the first.
      additionalProperties: {type: object, additionalProperties: true}
    Shares:
      type: object
      description: A weight for each variant, such as 90 and 10. Equal if left out.
      additionalProperties: {type: number}
    PromotionPlan:
      type: object
      required: [variant, version, before, after, keeping_edits]
      properties:
        variant: {type: string}
        version: {type: integer, description: 'The scenario''s, for `if_version`.'}
        before: {type: object, additionalProperties: true, description: The scenario's settings now.}
        after: {type: object, additionalProperties: true, description: Its settings once the variant is promoted.}
        keeping_edits: {type: object, additionalProperties: true, description: 'As `after`, but with every edit since the start left in place. Where the two differ, promoting undoes an edit.'}
    Experiment:
      type: object
      required: [name, scenario, metric, variants, shares, control, status, started_at, stopped_at, promoted, results, cap, verdict, winner, summary, warnings]
      properties:
        name: {type: string}
        scenario: {type: string}
        metric: {$ref: '#/components/schemas/Metric'}
        variants: {$ref: '#/components/schemas/Variants'}
        shares: {$ref: '#/components/schemas/Shares'}
        control: {type: string}
        status: {type: string, enum: [running, stopped, promoted], description: 'Whether it runs, or how it ended.'}
        started_at: {type: string, format: date-time}
        stopped_at: {type: [string, 'null'], format: date-time}
        promoted: {type: [string, 'null'], description: The variant that became the scenario.}
        results:
          type: object
          description: By variant.
          additionalProperties:
            type: object
            required: [users, conversions, value, uncapped_value, lift]
            properties:
              users: {type: integer}
              conversions: {type: integer, description: The users who clicked or bought.}
              value: {type: number, description: 'The rate, or the revenue for each user with the largest customers capped. The lift and the verdict go by this.'}
              uncapped_value: {type: number, description: 'The plain rate, or the plain revenue for each user.'}
              lift:
                description: Against the control; 0.1 is 10% more. Null for the control, and while users are too few.
                type: [object, 'null']
                required: [estimate, low, high]
                properties:
                  estimate: {type: [number, 'null'], description: Null while the control's value is 0.}
                  low: {type: number}
                  high: {type: [number, 'null'], description: Null while there is no upper bound.}
        cap:
          description: Null unless it lowers some user's revenue.
          type: [object, 'null']
          required: [amount, users]
          properties:
            amount: {type: number, description: The most that one user adds to `value`.}
            users: {type: integer, description: Those who spent more.}
        verdict: {type: string, enum: [running, winner, invalid], description: '`running` means undecided, also after the end. `status` tells whether it runs.'}
        winner: {type: [string, 'null']}
        summary: {type: string, description: The verdict as a plain sentence.}
        warnings:
          type: array
          items: {type: string}
          description: While it runs, a sentence for each thing that keeps requests out of it, or a change to the scenario out of a variant, and for variants that are the same.
