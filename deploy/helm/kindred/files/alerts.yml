# Written by deploy/helm/generate from deploy/monitoring/alerts.yml. Make changes there.
groups:
  - name: kindred
    rules:
      - alert: KindredUnreachable
        expr: absent(up{job="kindred", component="recommender"} == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No recommender can be scraped. They are all down, or no auth instance is left to check the token.
      # A recommender without auth cannot check Prometheus's token, so its own check `auth` is never scraped while it is down.
      - alert: KindredAuthDown
        expr: >-
          absent(up{job="kindred", component="auth"} == 1)
          and on () count(up{job="kindred", component="recommender"} == 0)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No auth instance can be scraped. Without one, every request that needs credentials gets 503.
      - alert: KindredAuthUnreachable
        expr: min(kindred_cluster_unreachable and on (instance) up{job="kindred", component="auth"}) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Every auth instance is cut off from some recommender. /health/ready on the recommenders names the settings to check.
      - alert: KindredInstanceDown
        expr: up{job="kindred"} == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot be scraped."
      - alert: KindredDatabaseDown
        expr: min(kindred_health{check="database"}) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: PostgreSQL is away, read-only or full, so writes and sign-ins get 503. /health/ready and the log give the cause.
      - alert: KindredServerErrors
        expr: >-
          sum(rate(kindred_http_requests_seconds_count{status=~"5..", route!~"/health/.*"}[5m]))
          / sum(rate(kindred_http_requests_seconds_count{route!~"/health/.*"}[5m])) > 0.01
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $value | humanizePercentage }} of requests fail."
      - alert: KindredSlowRecommendations
        expr: >-
          histogram_quantile(0.99,
          sum by (le) (rate(kindred_http_requests_seconds_bucket{route="/recommend/{user_id}"}[5m]))) > 0.25
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: One list in a hundred takes more than 250 ms.
      - alert: KindredSheddingLoad
        expr: rate(kindred_http_shed_total[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} refuses requests because too many are waiting."
      - alert: KindredDegradedLists
        expr: rate(kindred_lists_degraded_total[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot read live histories in time."
      - alert: KindredBuildsFailing
        expr: increase(kindred_model_failures_total[15m]) > 0
        for: 20m
        labels: {severity: warning}
        annotations:
          summary: "Builds fail on {{ $labels.instance }}. The old model goes on serving."
      - alert: KindredBuildersMissing
        expr: max(kindred_builders_missing) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: No builder is in the cluster, so no new model is built. The old one goes on serving.
      - alert: KindredModelStale
        expr: max(kindred_model_overdue_seconds) > 3600
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "A new model has been due for {{ $value | humanizeDuration }}. GET /model shows whether a build runs."
      - alert: KindredModelsDiffer
        expr: max(kindred_model_version > 0) != min(kindred_model_version > 0)
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The recommenders serve different models.
      - alert: KindredClusterSplit
        expr: min(sum by (instance) (kindred_cluster_members)) < count(up{job="kindred"} == 1)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Some members do not see each other, so their caches may be stale.
      - alert: KindredMemberSilent
        expr: max(kindred_cluster_silent) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: A member does not answer on the event bus. Check its port and its certificate.
      - alert: KindredMembersUnreachable
        expr: kindred_cluster_unreachable > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot reach {{ $value }} of the recommenders that use its database. Check the network and the cluster settings."
      - alert: KindredSecretsDiffer
        expr: min(kindred_health{check="secrets"}) == 0
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: Two members have none of KINDRED_SECRETS in common, so one may refuse the tokens that the other issues.
      - alert: KindredCachesDropped
        expr: increase(kindred_cache_drops_total[15m]) > 10
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} keeps pausing or missing news. Check its CPU and its heap."
      - alert: KindredHeapFull
        expr: >-
          min_over_time((sum by (instance) (jvm_memory_used_bytes{job="kindred", area="heap"})
          / sum by (instance) (jvm_memory_max_bytes{job="kindred", area="heap"} > 0))[15m:]) > 0.85
        labels: {severity: warning}
        annotations:
          summary: "The heap of {{ $labels.instance }} has not been below 85% for 15 minutes."
      - alert: KindredConnectionFailing
        expr: max by (connection, kind) (kindred_connection_consecutive_failures) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The connection {{ $labels.connection }} fails, so its data is getting old. `kindred connection runs` says why."
      - alert: KindredDeliveriesRefused
        # Anyone can send a delivery that is refused. Only with a wrong secret is none accepted as well.
        expr: >-
          sum(increase(kindred_webhook_deliveries_total{outcome="refused"}[1h])) > 0
          unless sum(increase(kindred_webhook_deliveries_total{outcome="accepted"}[6h])) > 0
        for: 3h
        labels: {severity: warning}
        annotations:
          summary: "Deliveries have been refused for hours, and none accepted, so a secret may be wrong. `kindred connection runs` says why."
      - alert: KindredDeliveriesWaiting
        expr: max(kindred_webhook_oldest_seconds) > 900
        labels: {severity: warning}
        annotations:
          summary: "A shop's delivery has waited for over 15 minutes. A long import may hold the items; if not, the log gives the cause."
      - alert: KindredReportsBehind
        # Many writes wait, or a few that are never taken in.
        expr: >-
          max(kindred_reports_backlog > 1000
          or (kindred_reports_backlog > 10 and resets(kindred_reports_backlog[30m]) == 0))
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "Reports and experiments lack about {{ $value }} writes. Nothing is lost; a large import or a slow database may be the cause."
      - alert: KindredJobsFailing
        expr: sum by (kind) (increase(kindred_job_failures_total[5m])) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Background jobs of the kind {{ $labels.kind }} fail, and are tried again. The log gives the cause."
