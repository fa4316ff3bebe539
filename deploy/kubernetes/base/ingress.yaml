apiVersion: v1
kind: Service
metadata:
  name: kindred-api
spec:
  selector:
    app.kubernetes.io/name: kindred
    app.kubernetes.io/component: recommender
  ports:
    - {name: http, port: 80, targetPort: http}
---
# Set your controller to pass large bodies and event streams through unbuffered, and to wait minutes for an answer.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: kindred
spec:
  rules:
    - host: kindred.localhost
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: kindred-api
                port: {name: http}
