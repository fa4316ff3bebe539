apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: kindred-recommender
spec:
  minReplicas: 1
  maxReplicas: 2
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: kindred-auth
spec:
  minReplicas: 1
  maxReplicas: 2
---
# With both autoscalers at their most and a rolling update under way, all pods together request one CPU.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: kindred-recommender
spec:
  template:
    spec:
      containers:
        - name: recommender
          resources:
            requests: {cpu: 200m, memory: 512Mi}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: kindred-auth
spec:
  template:
    spec:
      containers:
        - name: auth
          resources:
            requests: {cpu: 100m, memory: 384Mi}
