{{- $monitoring := .Values.monitoring }}
{{- $service := print (include "kindred.name" .) "-metrics" }}
{{- $labels := merge (dict) $monitoring.labels (include "kindred.labels" . | fromYaml) }}
{{- $metadata := dict "name" (include "kindred.name" .) "namespace" .Release.Namespace "labels" $labels }}
{{- if $monitoring.serviceMonitor.enabled }}
apiVersion: v1
kind: Service
metadata:
  {{- include "kindred.metadata" (list . "-metrics") | nindent 2 }}
    app.kubernetes.io/component: metrics
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    {{- include "kindred.members" . | nindent 4 }}
  ports:
    - {name: http, port: 8080, targetPort: http}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- toYaml $metadata | nindent 2 }}
spec:
  selector:
    matchLabels:
      {{- include "kindred.members" . | nindent 6 }}
      app.kubernetes.io/component: metrics
  endpoints:
    - port: http
      interval: {{ $monitoring.serviceMonitor.interval }}
      authorization:
        credentials: {{ toJson $monitoring.serviceMonitor.tokenSecret }}
      # The alerts and the dashboard expect these labels.
      relabelings:
        - {action: replace, targetLabel: job, replacement: kindred}
        - {action: replace, targetLabel: component, sourceLabels: [__meta_kubernetes_pod_label_app_kubernetes_io_component]}
        - {action: replace, targetLabel: instance, sourceLabels: [__meta_kubernetes_pod_name]}
{{- end }}
{{- if $monitoring.rules.enabled }}
{{- $groups := (.Files.Get "files/alerts.yml" | fromYaml).groups }}
{{- /* Each metric is narrowed to this release, or two releases would look like one cluster that has split. */}}
{{- $scope := printf "namespace=%q, service=%q" .Release.Namespace $service }}
{{- $unknown := $monitoring.rules.without }}
{{- range $group := $groups }}
{{- $rules := list }}
{{- range $rule := $group.rules }}
{{- $unknown = without $unknown $rule.alert }}
{{- if not (has $rule.alert $monitoring.rules.without) }}
{{- $expr := regexReplaceAll "\\b(up|(?:kindred|jvm)_\\w+)\\b" $rule.expr (print "${1}{" $scope "}") }}
{{- $_ := set $rule "expr" (replace (print $scope "}{") (print $scope ", ") $expr) }}
{{- $_ := set $rule "labels" (merge (dict "namespace" $.Release.Namespace "service" $service) $rule.labels) }}
{{- $rules = append $rules $rule }}
{{- end }}
{{- end }}
{{- $_ := set $group "rules" $rules }}
{{- end }}
{{- with $unknown }}
{{- fail (print "monitoring.rules.without names no such alert: " (join ", " .)) }}
{{- end }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- toYaml $metadata | nindent 2 }}
spec:
  groups:
    {{- toYaml $groups | nindent 4 }}
{{- end }}
