# promtool test rules deploy/monitoring/alerts.test.yml
rule_files: [alerts.yml]
tests:
  - name: a healthy cluster with an old but current model raises nothing
    interval: 1m
    input_series:
      - {series: 'up{job="kindred", component="recommender", instance="r1"}', values: 1x120}
      - {series: 'up{job="kindred", component="auth", instance="a1"}', values: 1x120}
      - {series: 'kindred_cluster_unreachable{instance="a1"}', values: 0x120}
      - {series: 'kindred_health{instance="r1", check="secrets"}', values: 1x120}
      - {series: 'kindred_builders_missing{instance="r1"}', values: 0x120}
      - {series: 'kindred_model_age_seconds{instance="r1"}', values: 900000+60x120}
      - {series: 'kindred_model_overdue_seconds{instance="r1"}', values: 0x120}
      - {series: 'kindred_model_failures_total{instance="r1"}', values: 0x30 1x90}
      # One that is being worked off, and one that stands for the packing of impressions.
      - {series: 'kindred_reports_backlog{instance="r1"}', values: 900-5x120}
      - {series: 'kindred_reports_backlog{instance="r2"}', values: 1x120}
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS{alertstate="firing"}[2h])', eval_time: 2h, exp_samples: []}

  - name: without auth nothing can be scraped, and the alert still names the cause
    interval: 1m
    input_series:
      - {series: 'up{job="kindred", component="recommender", instance="r1"}', values: 1 0x10}
      - {series: 'up{job="kindred", component="auth", instance="a1"}', values: 1 stale}
    promql_expr_test:
      - expr: &firing 'count by (alertname) (ALERTS{alertstate="firing"})'
        eval_time: 4m
        exp_samples:
          - {labels: '{alertname="KindredAuthDown"}', value: 1}
          - {labels: '{alertname="KindredUnreachable"}', value: 1}

  - name: a recommender that auth cannot reach is reported by auth, and by the other recommender
    interval: 1m
    input_series:
      - {series: 'up{job="kindred", component="recommender", instance="r1"}', values: 1x10}
      - {series: 'up{job="kindred", component="recommender", instance="r2"}', values: 0x10}
      - {series: 'up{job="kindred", component="auth", instance="a1"}', values: 1x10}
      - {series: 'kindred_cluster_unreachable{instance="a1"}', values: 1x10}
      - {series: 'kindred_cluster_unreachable{instance="r1"}', values: 1x10}
    promql_expr_test:
      - expr: *firing
        eval_time: 6m
        exp_samples:
          - {labels: '{alertname="KindredAuthUnreachable"}', value: 1}
          - {labels: '{alertname="KindredInstanceDown"}', value: 1}
          - {labels: '{alertname="KindredMembersUnreachable"}', value: 2}

  - name: one auth instance that is cut off locks nobody out
    interval: 1m
    input_series:
      - {series: 'up{job="kindred", component="recommender", instance="r1"}', values: 1x10}
      - {series: 'up{job="kindred", component="auth", instance="a1"}', values: 1x10}
      - {series: 'up{job="kindred", component="auth", instance="a2"}', values: 1x10}
      - {series: 'kindred_cluster_unreachable{instance="a1"}', values: 0x10}
      - {series: 'kindred_cluster_unreachable{instance="a2"}', values: 1x10}
    promql_expr_test:
      - expr: *firing
        eval_time: 6m
        exp_samples: [{labels: '{alertname="KindredMembersUnreachable"}', value: 1}]

  - name: missing builders are reported at once, and the stale model later
    interval: 1m
    input_series:
      - {series: 'up{job="kindred", component="recommender", instance="r1"}', values: 1x90}
      - {series: 'kindred_builders_missing{instance="r1"}', values: 1x90}
      - {series: 'kindred_model_overdue_seconds{instance="r1"}', values: 0+60x90}
    promql_expr_test:
      - expr: *firing
        eval_time: 6m
        exp_samples: [{labels: '{alertname="KindredBuildersMissing"}', value: 1}]
      - expr: *firing
        eval_time: 70m
        exp_samples:
          - {labels: '{alertname="KindredBuildersMissing"}', value: 1}
          - {labels: '{alertname="KindredModelStale"}', value: 1}

  - name: failing builds, differing secrets and a large backlog
    interval: 1m
    input_series:
      - {series: 'up{job="kindred", component="recommender", instance="r1"}', values: 1x60}
      - {series: 'kindred_model_failures_total{instance="b1"}', values: 0+1x60}
      - {series: 'kindred_health{instance="r1", check="secrets"}', values: 0x60}
      - {series: 'kindred_reports_backlog{instance="r1"}', values: 90000-10x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 40m
        exp_samples:
          - {labels: '{alertname="KindredBuildsFailing"}', value: 1}
          - {labels: '{alertname="KindredReportsBehind"}', value: 1}
          - {labels: '{alertname="KindredSecretsDiffer"}', value: 1}

  - name: a small backlog that never shrinks
    interval: 1m
    input_series:
      - {series: 'up{job="kindred", component="recommender", instance="r1"}', values: 1x60}
      - {series: 'kindred_reports_backlog{instance="r1"}', values: 0+1x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 45m
        exp_samples: [{labels: '{alertname="KindredReportsBehind"}', value: 1}]
