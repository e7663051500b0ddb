apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: slackwatt
  labels:
    app.kubernetes.io/name: slackwatt
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: slackwatt
