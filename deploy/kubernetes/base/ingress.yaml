# Written by deploy/helm/generate from the Helm chart. Make changes there.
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
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: kindred
  # Set any other controller to pass large bodies and event streams through unbuffered, and to wait as long.
  annotations:
    haproxy.org/timeout-server: 3600s
    nginx.ingress.kubernetes.io/proxy-body-size: 8g
    nginx.ingress.kubernetes.io/proxy-read-timeout: "3600"
    nginx.ingress.kubernetes.io/proxy-request-buffering: "off"
    nginx.ingress.kubernetes.io/proxy-send-timeout: "3600"
    nginx.org/client-max-body-size: 8g
    nginx.org/proxy-read-timeout: 3600s
    nginx.org/proxy-send-timeout: 3600s
spec:
  rules:
    - host: "kindred.localhost"
      http:
        paths:
          - path: "/"
            pathType: Prefix
            backend:
              service:
                name: kindred-api
                port: {name: http}
