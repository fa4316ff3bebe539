tags:
  - name: Console
    description: The web console's static files.
paths:
  /:
    get:
      operationId: home
      summary: Leads to the console
      responses:
        '302':
          description: To the console.
  /console:
    get:
      operationId: console
      summary: The console's page
      responses:
        '200':
          description: The page.
          content:
            text/html:
              schema: {type: string}
  /console/{folder}/{file}:
    get:
      operationId: consoleFile
      summary: A script, style sheet or image of the console
      parameters:
        - {name: folder, in: path, required: true, schema: {type: string}}
        - {name: file, in: path, required: true, schema: {type: string}}
      responses:
        '200':
          description: The file.
          content:
            '*/*':
              schema: {type: string}
        '304':
          description: The file still has the tag in `If-None-Match`.
        '404': {$ref: '#/components/responses/Problem'}
