{{/* What the schema cannot say, or not in words that help. */}}
{{- define "kindred.checks" -}}
{{- if not (or .database.trial.enabled .database.urlSecret.name .existingSecret) -}}
{{- fail "Kindred needs a PostgreSQL: set database.urlSecret.name, or try it with --values values-trial.yaml" -}}
{{- end -}}
{{- if and .database.trial.enabled (or .database.urlSecret.name .database.ca.secretName .database.ca.configMapName) -}}
{{- fail "database.trial is in place of database.urlSecret and database.ca: keep one side" -}}
{{- end -}}
{{- range $name, $ca := dict "database" .database.ca "mail" .mail.ca -}}
{{- if and $ca.secretName $ca.configMapName -}}
{{- fail (print $name ".ca has both a secretName and a configMapName: keep one") -}}
{{- end -}}
{{- end -}}
{{- range $kind, $member := pick . "recommender" "auth" -}}
{{- if gt (int $member.autoscaling.minReplicas) (int $member.autoscaling.maxReplicas) -}}
{{- fail (print $kind ".autoscaling.minReplicas is above maxReplicas") -}}
{{- end -}}
{{- end -}}
{{- if and .mail.urlSecret.name (not .publicUrl) -}}
{{- fail "mail needs publicUrl, for its links" -}}
{{- end -}}
{{- range $name, $provider := .providers -}}
{{- if and $provider.clientId (not $.publicUrl) -}}
{{- fail (print "providers." $name " needs publicUrl, for the address that the provider returns to") -}}
{{- end -}}
{{- end -}}
{{- if and .ingress.enabled (not (or .ingress.host .publicUrl)) -}}
{{- fail "the ingress needs publicUrl or ingress.host" -}}
{{- end -}}
{{- if and .ingress.enabled (regexMatch "^[0-9.]+$" (.ingress.host | default (urlParse .publicUrl).hostname)) -}}
{{- fail "the ingress needs a host name, not an address: set ingress.host" -}}
{{- end -}}
{{- if and .monitoring.serviceMonitor.enabled (not .monitoring.serviceMonitor.tokenSecret.name) -}}
{{- fail "/metrics needs a key: set monitoring.serviceMonitor.tokenSecret.name" -}}
{{- end -}}
{{- if and .monitoring.rules.enabled (not .monitoring.serviceMonitor.enabled) -}}
{{- fail "monitoring.rules needs monitoring.serviceMonitor, whose labels the alerts select" -}}
{{- end -}}
{{- $elsewhere := dict
  "DATABASE_URL|DATABASE_CA" "use the value database"
  "SECRETS|S2S_TOKENS" "use the value existingSecret"
  "SMTP_URL|SMTP_CA|MAIL_FROM" "use the value mail"
  "OIDC_PROVIDERS|OIDC_.+_(CLIENT_ID|CLIENT_SECRET|ISSUER|JWKS_URL|SCOPES|AUDIENCE|TENANTS|USER_ID|CLAIM)" "use the value providers"
  "CLUSTER_TLS_.+" "use the value busTlsSecret"
  "SIGNUP" "use the value signup"
  "PUBLIC_URL" "use the value publicUrl"
  "TRUSTED_PROXIES" "use the value trustedProxies"
  "HOST|PORT|CLUSTER_(HOST|PORT|BUS_PORT|DNS|MEMBERS)" "the probes and Services rely on the chart's own" -}}
{{- range $setting, $_ := .settings -}}
{{- range $names, $advice := $elsewhere -}}
{{- if regexMatch (printf "^KINDRED_(%s)(_FILE)?$" $names) $setting -}}
{{- fail (printf "settings cannot hold %s: %s" $setting $advice) -}}
{{- end -}}
{{- end -}}
{{- end -}}
{{- end }}
