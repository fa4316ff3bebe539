tags:
  - name: Accounts
    description: Accounts, roles and the audit log.
paths:
  /auth/signup:
    post:
      operationId: signUp
      summary: Make an account
      description: A `weak_password` problem lists every broken rule in `errors`.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/EmailAndPassword'}
            example: {email: grace@example.com, password: violet tugboat 91}
      responses:
        '201':
          description: The account.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Account'}
        '403': {$ref: '#/components/responses/Problem'}
        '409': {$ref: '#/components/responses/Problem'}
        '429': {$ref: '#/components/responses/Problem'}
  /auth/me:
    get:
      operationId: me
      summary: Who is calling
      responses:
        '200':
          description: The caller.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Me'}
  /auth/password:
    post:
      operationId: changePassword
      summary: Change one's own password
      description: Revokes all of the user's tokens and sessions, this one included.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [current_password, new_password]
              properties:
                current_password: {type: string, format: password, maxLength: 4096}
                new_password: {type: string, format: password, maxLength: 4096}
            example: {current_password: violet tugboat 91, new_password: amber lantern 37}
      responses:
        '204':
          description: Changed.
        '409': {$ref: '#/components/responses/Problem'}
  /auth/accounts:
    get:
      operationId: listAccounts
      summary: List accounts, by user id
      parameters:
        - name: q
          in: query
          description: Part of an email, or a whole user id.
          schema: {type: string}
        - name: role
          in: query
          description: Only accounts with this role.
          schema: {type: string}
        - name: active
          in: query
          description: Only active or only inactive accounts.
          schema: {type: boolean}
        - name: limit
          in: query
          description: How many to return.
          schema: {type: integer, minimum: 1, maximum: 1000, default: 100}
        - $ref: '#/components/parameters/Cursor'
      responses:
        '200':
          description: A page of accounts.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/AccountPage'}
    post:
      operationId: createAccount
      summary: Make an account for someone
      description: Works with sign-up switched off. Without a password, the user signs in by mail or through a provider.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [email]
              properties:
                user_id: {$ref: '#/components/schemas/IdInput'}
                email: {type: string, maxLength: 254, examples: [ada@example.com]}
                password: {type: string, format: password, maxLength: 4096}
                roles: {type: array, items: {type: string}}
                verified: {type: boolean}
            example: {email: ada@example.com, password: violet tugboat 91}
      responses:
        '201':
          description: The account.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Account'}
        '409': {$ref: '#/components/responses/Problem'}
  /auth/accounts/{user_id}:
    parameters:
      - $ref: '#/components/parameters/UserId'
    get:
      operationId: getAccount
      summary: One account
      responses:
        '200':
          description: The account.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Account'}
        '404': {$ref: '#/components/responses/Problem'}
    patch:
      operationId: amendAccount
      summary: Deactivate, reactivate, verify or set roles
      description: >-
        Takes effect on the user's very next request. What is left out stays as it is. A change that would leave no
        active administrator is refused as `last_administrator`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                active: {type: boolean}
                verified: {type: boolean}
                roles: {type: array, items: {type: string}, description: Replaces all roles.}
                add_roles: {type: array, items: {type: string}, description: Keeps the other roles. Not with `roles`.}
                remove_roles: {type: array, items: {type: string}, description: Keeps the other roles. Not with `roles`.}
            example: {verified: true}
      responses:
        '200':
          description: The account.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Account'}
        '404': {$ref: '#/components/responses/Problem'}
        '409': {$ref: '#/components/responses/Problem'}
    delete:
      operationId: deleteAccount
      summary: Delete an account and revoke its tokens
      description: The user's feedback stays; `DELETE /users/{user_id}` erases that. The last active administrator is not deleted.
      responses:
        '204':
          description: Deleted.
        '404': {$ref: '#/components/responses/Problem'}
        '409': {$ref: '#/components/responses/Problem'}
  /auth/accounts/{user_id}/password-link:
    parameters:
      - $ref: '#/components/parameters/UserId'
    post:
      operationId: createPasswordLink
      summary: Make a link with which someone chooses their password
      description: >-
        Needs no mail server. The link works once, for 24 hours, and ends with any new password or a deactivation. Until
        it is used, the old password works.
      responses:
        '200':
          description: The link.
          content:
            application/json:
              schema:
                type: object
                required: [url, expires_at]
                properties:
                  url: {type: string, description: 'Under `KINDRED_PUBLIC_URL`, or without that setting a path on this server.'}
                  expires_at: {type: string, format: date-time}
        '403': {$ref: '#/components/responses/Problem'}
        '404': {$ref: '#/components/responses/Problem'}
        '409': {$ref: '#/components/responses/Problem'}
  /auth/administrators:
    post:
      operationId: restoreAdministrator
      summary: Reactivate an account and give it the admin role
      description: Its password and its other roles stay.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [email]
              properties:
                email: {type: string, maxLength: 254}
            example: {email: ada@example.com}
      responses:
        '200':
          description: The account.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Account'}
        '404': {$ref: '#/components/responses/Problem'}
  /auth/set-password:
    post:
      operationId: setPassword
      summary: Set someone's password
      description: Revokes all of the user's tokens and sessions, and lifts a lock.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/EmailAndPassword'}
            example: {email: ada@example.com, password: violet tugboat 91}
      responses:
        '200':
          description: The account.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Account'}
        '404': {$ref: '#/components/responses/Problem'}
        '409': {$ref: '#/components/responses/Problem'}
  /auth/events:
    get:
      operationId: listEvents
      summary: The audit log, newest first
      parameters:
        - name: type
          in: query
          description: Only events of this type.
          schema: {$ref: '#/components/schemas/AuthEventType'}
        - name: user_id
          in: query
          description: Only events about this user.
          schema: {type: string}
        - name: q
          in: query
          description: A whole user id, or an email in any letter case. Finds events about that person or by them.
          schema: {type: string}
        - name: limit
          in: query
          description: How many to return.
          schema: {type: integer, minimum: 1, maximum: 1000, default: 100}
        - $ref: '#/components/parameters/Cursor'
      responses:
        '200':
          description: A page of events.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/AuthEventPage'}
components:
  schemas:
    EmailAndPassword:
      type: object
      required: [email, password]
      properties:
        email: {type: string, maxLength: 254, examples: [ada@example.com]}
        password: {type: string, format: password, maxLength: 4096}
    Account:
      type: object
      required: [user_id, email, active, verified, roles, has_password, joined_at, last_login_at]
      properties:
        user_id: {$ref: '#/components/schemas/Id'}
        email: {type: [string, 'null'], description: Null if a provider vouched for no address.}
        active: {type: boolean}
        verified: {type: boolean}
        roles: {type: array, items: {type: string}}
        has_password: {type: boolean}
        joined_at: {type: string, format: date-time}
        last_login_at: {type: [string, 'null'], format: date-time}
    AccountPage:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/Account'}}
        next_cursor: {type: [string, 'null']}
    Me:
      type: object
      required: [kind, service_name, user_id, email, roles, account]
      properties:
        kind: {type: string, enum: [user, service]}
        service_name: {type: [string, 'null']}
        user_id: {type: [string, 'null']}
        email: {type: [string, 'null']}
        roles: {type: array, items: {type: string}, description: The roles of these credentials.}
        account: {oneOf: [{$ref: '#/components/schemas/Account'}, {type: 'null'}]}
    AuthEventType:
      type: string
      enum:
        - user_signup
        - user_login
        - user_login_failed
        - user_logout
        - password_changed
        - email_verified
        - refresh_token_reused
        - account_created
        - account_changed
        - account_deleted
        - accounts_imported
        - rate_limit_exceeded
        - s2s_auth_success
        - s2s_auth_failed
        - key_created
        - key_revoked
        - key_changed
    AuthEvent:
      type: object
      required: [time, type, user_id, email, actor, ip, reason]
      properties:
        time: {type: string, format: date-time}
        type: {$ref: '#/components/schemas/AuthEventType'}
        user_id: {type: [string, 'null']}
        email: {type: [string, 'null']}
        actor: {type: [string, 'null'], description: The service or administrator that acted.}
        actor_email: {type: [string, 'null'], description: 'The email of that administrator, also once their account is deleted.'}
        ip: {type: [string, 'null']}
        reason: {type: [string, 'null']}
    AuthEventPage:
      type: object
      required: [items, next_cursor]
      properties:
        items: {type: array, items: {$ref: '#/components/schemas/AuthEvent'}}
        next_cursor: {type: [string, 'null']}
