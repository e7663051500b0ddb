apiVersion: v1
kind: Service
metadata:
  name: slackwatt
  labels:
    app.kubernetes.io/name: slackwatt
spec:
  selector:
    app.kubernetes.io/name: slackwatt
  ports:
    - name: http
      port: 8080
      targetPort: http
