apiVersion: v1
kind: Service
metadata:
  {{- include "kindred.metadata" (list . "-api") | nindent 2 }}
  {{- with .Values.service.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- include "kindred.members" . | nindent 4 }}
    app.kubernetes.io/component: recommender
  ports:
    - {name: http, port: {{ int .Values.service.port }}, targetPort: http}
{{- $ingress := .Values.ingress }}
{{- if $ingress.enabled }}
{{- $url := urlParse .Values.publicUrl }}
{{- $host := $ingress.host | default $url.hostname | lower }}
{{- $seconds := int $ingress.timeoutSeconds | toString }}
{{- $limits := dict
  "nginx.ingress.kubernetes.io/proxy-body-size" $ingress.maxBodySize
  "nginx.ingress.kubernetes.io/proxy-request-buffering" "off"
  "nginx.ingress.kubernetes.io/proxy-read-timeout" $seconds
  "nginx.ingress.kubernetes.io/proxy-send-timeout" $seconds
  "nginx.org/client-max-body-size" $ingress.maxBodySize
  "nginx.org/proxy-read-timeout" (print $seconds "s")
  "nginx.org/proxy-send-timeout" (print $seconds "s")
  "haproxy.org/timeout-server" (print $seconds "s") }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  {{- include "kindred.metadata" (list . "") | nindent 2 }}
  # Set any other controller to pass large bodies and event streams through unbuffered, and to wait as long.
  annotations:
    {{- mergeOverwrite $limits $ingress.annotations | toYaml | nindent 4 }}
spec:
  {{- with $ingress.className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- with $ingress.tlsSecret }}
  tls:
    - hosts: [{{ quote $host }}]
      secretName: {{ quote . }}
  {{- end }}
  rules:
    - host: {{ quote $host }}
      http:
        paths:
          - path: {{ $url.path | trimSuffix "/" | default "/" | quote }}
            pathType: Prefix
            backend:
              service:
                name: {{ include "kindred.name" . }}-api
                port: {name: http}
{{- end }}
