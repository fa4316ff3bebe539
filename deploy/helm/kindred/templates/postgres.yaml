{{- $trial := .Values.database.trial }}
{{- if $trial.enabled }}
{{- $selector := printf "app.kubernetes.io/name: kindred-postgres\napp.kubernetes.io/instance: %q" .Release.Name }}
apiVersion: v1
kind: Service
metadata:
  {{- include "kindred.metadata" (list . "-postgres") | nindent 2 }}
spec:
  clusterIP: None
  selector:
    {{- $selector | nindent 4 }}
  ports:
    - {name: postgres, port: 5432}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "kindred.metadata" (list . "-postgres") | nindent 2 }}
spec:
  serviceName: {{ include "kindred.name" . }}-postgres
  selector:
    matchLabels:
      {{- $selector | nindent 6 }}
  template:
    metadata:
      labels:
        {{- $selector | nindent 8 }}
    spec:
      automountServiceAccountToken: false
      {{- with include "kindred.pullSecrets" . }}{{ trim . | nindent 6 }}{{ end }}
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: postgres
          image: {{ quote $trial.image }}
          args: [postgres, -c, max_connections=300]
          env:
            - {name: PGDATA, value: /var/lib/postgresql/data/17}
            - {name: POSTGRES_USER, value: kindred}
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: {name: {{ include "kindred.secretName" . | quote }}, key: postgres-password}
          ports:
            - {name: postgres, containerPort: 5432}
          readinessProbe:
            exec:
              command: [pg_isready, --host=127.0.0.1, --username=kindred]
            timeoutSeconds: 5
          resources:
            {{- toYaml $trial.resources | nindent 12 }}
          securityContext:
            {{- include "kindred.restricted" . | nindent 12 }}
          volumeMounts:
            - {name: data, mountPath: /var/lib/postgresql/data}
            - {name: shm, mountPath: /dev/shm}
      volumes:
        # Parallel queries outgrow a container's 64 MiB.
        - name: shm
          emptyDir: {medium: Memory, sizeLimit: 256Mi}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $trial.storageClassName }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests: {storage: {{ $trial.storage }}}
{{- end }}
