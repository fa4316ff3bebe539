tags:
  - name: Reference
    description: This document.
paths:
  /openapi.json:
    get:
      operationId: openApiJson
      summary: This document as JSON
      responses:
        '200':
          description: The OpenAPI document.
          content:
            application/json:
              schema: {type: object, additionalProperties: true}
  /openapi.yaml:
    get:
      operationId: openApiYaml
      summary: This document as YAML
      responses:
        '200':
          description: The OpenAPI document.
          content:
            application/yaml:
              schema: {type: string}
  /docs:
    get:
      operationId: docs
      summary: Swagger UI
      responses:
        '200':
          description: A page that needs no other host.
          content:
            text/html:
              schema: {type: string}
  /docs/{file}:
    get:
      operationId: docsFile
      summary: A file of Swagger UI
      parameters:
        - {name: file, in: path, required: true, schema: {type: string}}
      responses:
        '200':
          description: A script, a style sheet or an icon.
          content:
            '*/*':
              schema: {type: string}
        '404': {$ref: '#/components/responses/Problem'}
