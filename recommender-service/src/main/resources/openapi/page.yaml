tags:
  - name: Pages
    description: What a site's pages load.
paths:
  /kindred.js:
    get:
      operationId: pageScript
      summary: The ES module that defines `<kindred-row>`, `<kindred-search>` and their client
      description: Any origin may load it, and keep it for ten minutes.
      responses:
        '200':
          description: The module.
          content:
            text/javascript:
              schema: {type: string}
        '304':
          description: The file still has the tag in `If-None-Match`.
  /kindred-search.js:
    get:
      operationId: searchScript
      summary: The code of `<kindred-search>`
      description: kindred.js loads it when a page has that element. Any origin may load it, and keep it for ten minutes.
      responses:
        '200':
          description: The module.
          content:
            text/javascript:
              schema: {type: string}
        '304':
          description: The file still has the tag in `If-None-Match`.
