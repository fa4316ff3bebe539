tags:
  - name: Model
    description: The global model that all instances share.
paths:
  /model:
    get:
      operationId: model
      summary: The serving model
      responses:
        '200': {$ref: '#/components/responses/Model'}
  /model/rebuild:
    post:
      operationId: rebuildModel
      summary: Build a new model
      description: >-
        Answers once a model with all data stored before the call is serving. The old one serves meanwhile.
        Refuses with 503 `no_builder` if the build needs builders and the cluster has none.
      parameters:
        - name: full
          in: query
          description: Learn all links again. Without it, a large model whose events have changed little is only updated. With it, a recommender may also replace the model of builders that are gone by one of fewer events.
          schema: {type: boolean, default: false}
      responses:
        '200': {$ref: '#/components/responses/Model'}
components:
  responses:
    Model:
      description: The serving model.
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Model'}
  schemas:
    Model:
      type: object
      required: [version, built_at, built_by, build_seconds, counts, default_profile, classic_weights, settings, pinned, validation, building, build_running, ranking]
      properties:
        version: {type: string}
        building: {type: boolean, description: 'Whether a newer model is being built on any instance, or is owed after an import.'}
        build_running:
          type: boolean
          description: Whether an instance is at work on it. If this stays false while `building` is true, the build has failed or was refused.
        progress:
          type: [object, 'null']
          description: How far the running build has come; null if none runs, and in its first half second.
          required: [stage, step, steps, share, started_at, led_by, builders]
          properties:
            stage: {type: string, enum: [reading, tuning, ranker, latent_space, links, storing]}
            step: {type: integer, description: 'The place of the stage in this build, from 1. A build may pass over steps.'}
            steps: {type: integer}
            share: {type: [number, 'null'], description: 'How much of this step is done, from 0 to 1; null if that is not known.'}
            started_at: {type: string, format: date-time}
            led_by: {type: string, description: The cluster address of the member that leads the build.}
            builders: {type: integer, description: How many builders take part; 0 if a recommender builds.}
        builders:
          type: object
          description: The members that build in place of the recommenders.
          required: [members, required, missing]
          properties:
            members:
              type: array
              description: Their cluster addresses, the oldest first.
              items: {type: string}
            required: {type: boolean, description: Whether `KINDRED_BUILDERS` is `required`.}
            missing: {type: boolean, description: 'Whether there is none, although they are required or made the stored model.'}
        built_at: {type: string, format: date-time}
        built_by: {type: string, description: The builder's cluster address.}
        build_seconds: {type: number}
        counts:
          type: object
          required: [users, items, interactions]
          properties:
            users: {type: integer}
            items: {type: integer}
            interactions: {type: integer, description: Distinct pairs of a user and an item.}
        default_profile: {$ref: '#/components/schemas/Profile'}
        classic_weights:
          type: object
          required: [collaborative, content, popularity]
          properties:
            collaborative: {type: number}
            content: {type: number}
            popularity: {type: number}
        settings:
          type: object
          description: The settings of the `tuned` profile, by name.
          additionalProperties: {type: number}
        pinned:
          type: array
          description: The settings that the operator fixed. The build chose the others.
          items: {type: string}
        validation:
          type: [object, 'null']
          description: Scores on feedback that was held out of the training data; null if there was too little.
          required: [users, k, tuned, classic, popular]
          properties:
            users: {type: integer}
            k: {type: integer, description: The length of the lists that were scored.}
            tuned: {$ref: '#/components/schemas/Quality'}
            classic: {$ref: '#/components/schemas/Quality'}
            popular: {$ref: '#/components/schemas/Quality'}
        ranking: {$ref: '#/components/schemas/RankingReport'}
        updates: {type: integer, description: How many updates have followed the last full build; 0 if this model is one.}
        training_part:
          type: [object, 'null']
          description: Null if the model was learned from all events. Otherwise the heap held only the newest, of the items that are taken most.
          required: [events, of_events, items, of_items, since, heap_for_all_mib]
          properties:
            events: {type: integer}
            of_events: {type: integer}
            items: {type: integer}
            of_items: {type: integer, description: The items that have any event.}
            since: {type: [string, 'null'], format: date, description: 'The oldest day in the part; null if it takes all days, or reaches events without a time.'}
            heap_for_all_mib: {type: integer, description: The `-Xmx` with which a build takes all.}
    RankingReport:
      type: object
      description: How the `tuned` profile orders a user's lists, and how that did on a cut in time.
      required: [summary, present, interest_half_life_hours, repeat_share, unseen, next_basket]
      properties:
        summary: {type: string, description: 'In plain words: what the ranker looks at most, or why there is none.'}
        present:
          type: [string, 'null']
          format: date-time
          description: The latest time by which several users had been active at the build; null for data without times.
        interest_half_life_hours:
          type: [integer, 'null']
          description: How quickly interest in an item fades in this data; null if it hardly does.
        repeat_share: {type: number, description: 'Of all that users took, the share that they had taken before.'}
        unseen:
          description: Lists of items that are new to the user; null if there was too little to measure.
          oneOf: [{$ref: '#/components/schemas/RankerReport'}, {type: 'null'}]
        next_basket:
          description: Lists with `include_seen`; null also if users do not take things again.
          oneOf: [{$ref: '#/components/schemas/RankerReport'}, {type: 'null'}]
        attributes:
          type: array
          description: What validation found of each attribute of users and each name in a context; empty without any.
          items:
            type: object
            required: [name, used, users, values, gain]
            properties:
              name: {type: string}
              used: {type: boolean, description: Whether lists go by it.}
              users: {type: integer, description: How many of the build's users have it.}
              values: {type: integer, description: How many of its values are common enough to learn from.}
              gain: {type: number, description: 'How much better it made the first list of held-out users, as a share such as 0.05; 0 unless it is used.'}
    RankerReport:
      type: object
      description: Lists that were made at past moments from what was known then, held against what the users took next.
      required: [learned, trees, lists, k, kindred, best_sellers, own_most_bought, matters]
      properties:
        learned: {type: boolean, description: 'Whether a learned ranker orders these lists, rather than a weighted sum.'}
        trees: {type: integer}
        lists: {type: integer, description: How many lists were scored.}
        k: {type: integer, description: Their length.}
        kindred: {$ref: '#/components/schemas/ListScore'}
        best_sellers:
          $ref: '#/components/schemas/ListScore'
          description: What most users took lately.
        own_most_bought:
          $ref: '#/components/schemas/ListScore'
          description: The user's own items, the most often taken first, and then the best sellers.
        matters:
          type: array
          description: What lifted the listed items, the weightiest first; empty for a weighted sum.
          items:
            type: object
            required: [what, share]
            properties:
              what: {type: string, description: In plain words.}
              share: {type: number, description: From 0 to 1.}
    ListScore:
      type: object
      required: [recall, ndcg]
      properties:
        recall: {type: number}
        ndcg: {type: number}
    Quality:
      type: object
      required: [recall, ndcg, hit_rate, coverage]
      properties:
        recall: {type: number}
        ndcg: {type: number}
        hit_rate: {type: number}
        coverage: {type: number}
