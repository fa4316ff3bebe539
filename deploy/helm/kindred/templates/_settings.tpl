{{/* The variables of all members, as a map. */}}
{{- define "kindred.settings" -}}
{{- $name := include "kindred.name" . -}}
{{- $values := .Values -}}
{{- /* A pod's address may pass to a pod of another release, which must not be taken for a member. */ -}}
{{- $all := dict
  "KINDRED_CLUSTER_NAME" (print $name "." .Release.Namespace)
  "KINDRED_CLUSTER_DNS" (print $name "-members")
  "KINDRED_DATABASE_URL_FILE" (ternary "/run/kindred/secrets/database-url" "/run/kindred/database-url/file" (empty $values.database.urlSecret.name))
  "KINDRED_SECRETS_FILE" "/run/kindred/secrets/secrets"
  "KINDRED_DATA_DIR" "/tmp/kindred"
  "KINDRED_PUBLIC_URL" $values.publicUrl
  "KINDRED_TRUSTED_PROXIES" (join "," $values.trustedProxies)
  "JAVA_OPTS" $values.javaOpts -}}
{{- if or $values.database.ca.secretName $values.database.ca.configMapName -}}
{{- $_ := set $all "KINDRED_DATABASE_CA_FILE" "/run/kindred/database-ca/file" -}}
{{- end -}}
{{- if $values.busTlsSecret -}}
{{- range $setting, $file := dict "CERT" "tls.crt" "KEY" "tls.key" "CA" "ca.crt" -}}
{{- $_ := set $all (print "KINDRED_CLUSTER_TLS_" $setting) (print "/run/kindred/bus-tls/" $file) -}}
{{- end -}}
{{- end -}}
{{- if $values.builder.enabled -}}
{{- $_ := set $all "KINDRED_BUILDERS" "required" -}}
{{- end -}}
{{- range $setting, $value := $values.settings -}}
{{- /* toString would write a million as 1e+06. */ -}}
{{- $_ := set $all $setting (ternary $value (toJson $value) (kindIs "string" $value)) -}}
{{- end -}}
{{- range $setting, $value := $all -}}
{{- if $value }}
{{ $setting }}: {{ toJson $value }}
{{- end -}}
{{- end -}}
{{- end }}

{{/* The variables that only the auth service reads, as a list. */}}
{{- define "kindred.authSettings" -}}
# A mounted file follows its Secret, so service tokens rotate without a restart.
- {name: KINDRED_S2S_TOKENS_FILE, value: /run/kindred/secrets/s2s-tokens}
{{- if not .signup }}
- {name: KINDRED_SIGNUP, value: "false"}
{{- end }}
{{- if .mail.urlSecret.name }}
- {name: KINDRED_SMTP_URL_FILE, value: /run/kindred/mail-url/file}
{{- end }}
{{- if or .mail.ca.secretName .mail.ca.configMapName }}
- {name: KINDRED_SMTP_CA_FILE, value: /run/kindred/mail-ca/file}
{{- end }}
{{- with .mail.from }}
{{ include "kindred.variable" (list "KINDRED_MAIL_FROM" .) }}
{{- end }}
{{- with .providers }}
{{ include "kindred.variable" (list "KINDRED_OIDC_PROVIDERS" (keys . | sortAlpha | join ",")) }}
{{- end }}
{{- range $name, $provider := .providers }}
{{- $prefix := print "KINDRED_OIDC_" ($name | upper | replace "-" "_") "_" }}
{{- range $field, $value := omit $provider "clientSecret" }}
{{ include "kindred.variable" (list (print $prefix ($field | snakecase | upper)) $value) }}
{{- end }}
{{- if $provider.clientSecret }}
- {name: {{ $prefix }}CLIENT_SECRET_FILE, value: /run/kindred/oidc-{{ $name }}/file}
{{- end }}
{{- end }}
{{- end }}
