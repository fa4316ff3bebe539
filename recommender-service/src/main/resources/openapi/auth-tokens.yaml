tags:
  - name: Tokens
    description: Access tokens, their renewal and their end.
paths:
  /auth/tokens:
    post:
      operationId: issueToken
      summary: A short-lived token for one of the service's own users
      description: Hand it to that user's browser. The user needs no account, and the token carries no roles.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [user_id]
              properties:
                user_id: {$ref: '#/components/schemas/IdInput'}
      responses:
        '200':
          description: The token.
          content:
            application/json:
              schema:
                type: object
                required: [access_token, token_type, expires_in]
                properties:
                  access_token: {type: string}
                  token_type: {type: string, const: Bearer}
                  expires_in: {type: integer, description: Seconds.}
  /.well-known/jwks.json:
    get:
      operationId: publicKeys
      summary: The public keys that verify access tokens
      responses:
        '200':
          description: One key for each of the secrets, the signing one first. Empty under HS256.
          content:
            application/json:
              schema:
                type: object
                required: [keys]
                properties:
                  keys:
                    type: array
                    items:
                      type: object
                      required: [kty, crv, alg, use, kid, x]
                      properties:
                        kty: {type: string}
                        crv: {type: string}
                        alg: {type: string}
                        use: {type: string}
                        kid: {type: string}
                        x: {type: string}
