tags:
  - name: Accounts
paths:
  /import/accounts:
    post:
      operationId: importAccounts
      summary: Add accounts from a file, with their ids and password hashes
      description: |
        Fields: `email`, and optionally `user_id`, `password_hash`, `active`, `verified`, `roles`, `admin`, `joined_at`
        and `last_login_at`. Hashes are Argon2, bcrypt or PBKDF2-SHA256 as Django or passlib write them. An account
        that is stored already with the same id and email stays as it is.
      parameters:
        - {$ref: '#/components/parameters/ImportOnError'}
        - {$ref: '#/components/parameters/ImportDryRun'}
        - {$ref: '#/components/parameters/ImportColumn'}
        - {$ref: '#/components/parameters/ImportHeader'}
        - {$ref: '#/components/parameters/ImportDateFormat'}
        - {$ref: '#/components/parameters/ImportTimeZone'}
        - {$ref: '#/components/parameters/ImportDecimalMark'}
        - {$ref: '#/components/parameters/ImportListSeparator'}
        - {$ref: '#/components/parameters/ImportInferTypes'}
        - {$ref: '#/components/parameters/ImportEncoding'}
        - {$ref: '#/components/parameters/ImportDelimiter'}
        - {$ref: '#/components/parameters/ImportQuotes'}
        - {$ref: '#/components/parameters/ImportSheet'}
      requestBody: {$ref: '#/components/requestBodies/File'}
      responses:
        '200': {$ref: '#/components/responses/Imported'}
        '409': {$ref: '#/components/responses/Problem'}
        '422': {$ref: '#/components/responses/Problem'}
