tags:
  - name: Search
paths:
  /search/report:
    get:
      operationId: searchReport
      summary: The most frequent queries, those without results, and those without clicks
      description: Searches that were erased, or are past their retention, are not counted.
      parameters:
        - {name: from, in: query, description: 'The first day, in UTC, as a date or a time. 29 days before `to` if left out.', schema: {type: string}}
        - {name: to, in: query, description: The last day. Today if left out., schema: {type: string}}
        - {name: limit, in: query, description: 'How many queries in each list: 100, or in CSV 10,000, if left out.', schema: {type: integer, minimum: 1, maximum: 10000}}
        - {name: format, in: query, schema: {type: string, enum: [json, csv], default: json}}
        - {name: by, in: query, description: The list that the CSV file holds., schema: {type: string, enum: [frequent, without_results, without_clicks], default: frequent}}
      responses:
        '200':
          description: Each list starts with the query that belongs there most often.
          content:
            text/csv:
              schema: {type: string}
            application/json:
              schema:
                type: object
                required: [from, to, totals, frequent, without_results, without_clicks]
                properties:
                  from: {type: string, format: date}
                  to: {type: string, format: date}
                  totals: {$ref: '#/components/schemas/QueryRow'}
                  frequent: {type: array, items: {$ref: '#/components/schemas/QueryRow'}}
                  without_results:
                    type: array
                    description: Those that found nothing at least once.
                    items: {$ref: '#/components/schemas/QueryRow'}
                  without_clicks:
                    type: array
                    description: Those that found something, but led to no click, cart or purchase.
                    items: {$ref: '#/components/schemas/QueryRow'}
  /users/{user_id}/searches:
    get:
      operationId: listUserSearches
      summary: Every stored search of a user
      parameters:
        - $ref: '#/components/parameters/UserId'
        - $ref: '#/components/parameters/FeedbackLimit'
        - $ref: '#/components/parameters/Cursor'
      responses:
        '200':
          description: One entry for each page of results, newest first. What the user did with them shows within seconds.
          content:
            application/json:
              schema:
                type: object
                required: [items, next_cursor]
                properties:
                  items:
                    type: array
                    items: {$ref: '#/components/schemas/UserSearch'}
                  next_cursor: {type: [string, 'null']}
components:
  schemas:
    QueryRow:
      type: object
      required: [searches, anonymous, no_results, clicks, carts, purchases]
      properties:
        query: {type: string, description: 'In small letters, and cut to 100 characters. Not in `totals`.'}
        searches: {type: integer, description: First pages that were served.}
        anonymous: {type: integer, description: 'Those of them that were for nobody, so that no click can be tied to them.'}
        no_results: {type: integer, description: Those of them that found nothing.}
        clicks: {type: integer, description: 'Results that were clicked or viewed, each once for a search.'}
        carts: {type: integer, description: Results that were put into a cart.}
        purchases: {type: integer, description: Results that were bought.}
    UserSearch:
      type: object
      required: [query, timestamp, total, offset, shown, clicked, carted, purchased]
      properties:
        query: {type: string, description: 'In small letters, and cut to 100 characters.'}
        timestamp: {type: string, format: date-time}
        total: {type: integer, description: The results on all pages.}
        offset: {type: integer, description: The results on earlier pages.}
        shown: {type: array, description: The ids of the page's first 60 items., items: {type: string}}
        clicked: {type: array, description: Those of them that the user clicked or viewed., items: {type: string}}
        carted: {type: array, items: {type: string}}
        purchased: {type: array, items: {type: string}}
