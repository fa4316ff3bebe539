{{- if .Values.builder.enabled }}
{{ include "kindred.member" (list . "builder") }}
{{- end }}
