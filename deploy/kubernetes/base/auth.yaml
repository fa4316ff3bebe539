# Written by deploy/helm/generate from the Helm chart. Make changes there.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: kindred-auth
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: kindred
      app.kubernetes.io/component: auth
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: kindred-auth
spec:
  # The autoscaler sets the replicas.
  minReadySeconds: 10
  progressDeadlineSeconds: 600
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels:
      app.kubernetes.io/name: kindred
      app.kubernetes.io/component: auth
  template:
    metadata:
      labels:
        app.kubernetes.io/name: kindred
        app.kubernetes.io/component: auth
    spec:
      automountServiceAccountToken: false
      # Kubernetes would add KINDRED_* variables for every Service whose name begins that way.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      terminationGracePeriodSeconds: 90
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: kindred
              app.kubernetes.io/component: auth
      containers:
        - name: auth
          image: "kindred-auth:1.2.0"
          envFrom:
            - configMapRef: {name: kindred-settings}
          env:
            # Without a CPU limit, threads and database connections would be sized by the node's cores.
            - name: JAVA_CPUS
              valueFrom:
                resourceFieldRef: {resource: requests.cpu, divisor: "1"}
            - name: KINDRED_CLUSTER_HOST
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            # A mounted file follows its Secret, so service tokens rotate without a restart.
            - {name: KINDRED_S2S_TOKENS_FILE, value: /run/kindred/secrets/s2s-tokens}
          ports:
            - {name: http, containerPort: 8080}
            - {name: hazelcast, containerPort: 5701}
            - {name: bus, containerPort: 5702}
          # A member is live from its first seconds, so no probe ends a long migration.
          startupProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 300
          readinessProbe:
            httpGet: {path: /health/ready, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
          livenessProbe:
            httpGet: {path: /health/live, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          # The heap may take 60% of the memory limit.
          resources:
            limits:
              memory: 1Gi
            requests:
              cpu: 500m
              memory: 1Gi
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: secrets, mountPath: /run/kindred/secrets, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: secrets
          secret:
            secretName: "kindred-secrets"
            items:
              - {key: database-url, path: database-url}
              - {key: secrets, path: secrets}
              - {key: s2s-tokens, path: s2s-tokens}
        - name: tmp
          emptyDir: {sizeLimit: 256Mi}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: kindred-auth
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: kindred-auth}
  minReplicas: 2
  maxReplicas: 4
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
  behavior:
    # A JVM that has just started, or that builds a model, is busy for a while. That is no reason for more pods.
    scaleUp: {stabilizationWindowSeconds: 120}
