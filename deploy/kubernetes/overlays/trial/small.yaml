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
