tags:
  - name: Operations
    description: Health, metrics and the cluster.
paths:
  /health/live:
    get:
      operationId: live
      summary: Whether the process can go on without a restart
      responses:
        '200': {$ref: '#/components/responses/Health'}
        '503': {$ref: '#/components/responses/Health'}
  /health/ready:
    get:
      operationId: ready
      summary: Whether this instance should be sent requests
      responses:
        '200': {$ref: '#/components/responses/Health'}
        '503': {$ref: '#/components/responses/Health'}
  /metrics:
    get:
      operationId: metrics
      summary: Prometheus metrics of this instance
      responses:
        '200':
          description: The Prometheus text format.
          content:
            text/plain:
              schema: {type: string}
  /cluster:
    get:
      operationId: cluster
      summary: The members of the cluster
      responses:
        '200':
          description: Every running process, and which of them answered.
          content:
            application/json:
              schema:
                type: object
                required: [self, members]
                properties:
                  self: {type: string}
                  members:
                    type: array
                    items:
                      type: object
                      required: [id, address, roles]
                      properties:
                        id: {type: string}
                        address: {type: string}
                        roles:
                          type: array
                          items: {type: string, enum: [recommender, auth, builder]}
components:
  responses:
    Health:
      description: The state of the instance and its parts.
      content:
        application/json:
          schema:
            type: object
            required: [status, checks]
            properties:
              status: {type: string, enum: [up, down]}
              checks:
                type: array
                items:
                  type: object
                  required: [name, status]
                  properties:
                    name: {type: string}
                    status: {type: string, enum: [up, down]}
                    detail:
                      type: string
                      description: Why the check is down, where that is known, such as a read-only database or a full disk.
