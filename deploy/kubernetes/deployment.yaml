apiVersion: apps/v1
kind: Deployment
metadata:
  name: slackwatt
  labels:
    app.kubernetes.io/name: slackwatt
spec:
  # The autoscaler owns the number of replicas.
  selector:
    matchLabels:
      app.kubernetes.io/name: slackwatt
  strategy:
    rollingUpdate:
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app.kubernetes.io/name: slackwatt
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise fill the environment with SLACKWATT_* variables of its own.
      enableServiceLinks: false
      # Longer than the service's own grace of 20 s.
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: slackwatt
      containers:
        - name: slackwatt
          image: slackwatt:0.1.0
          ports:
            - name: http
              containerPort: 8080
          env:
            - name: SLACKWATT_LOG_FORMAT
              value: json
            # Keeps serving while the endpoint is taken out of the Service.
            - name: SLACKWATT_SHUTDOWN_DELAY
              value: 5s
            # These four are sized for the memory limit below; change them together. It holds the
            # bytes in flight beside a medium solve, a large solve and a large search.
            - name: SLACKWATT_CONCURRENCY
              value: "1"
            - name: SLACKWATT_MAX_JOBS
              value: "1000000"
            - name: SLACKWATT_MAX_NETWORK_ARCS
              value: "20000000"
            - name: SLACKWATT_MAX_INFLIGHT_BYTES
              value: 1GiB
            # Not optional: without the secret or its key the pod must not start, or it would be open.
            - name: SLACKWATT_TOKEN
              valueFrom:
                secretKeyRef:
                  name: slackwatt
                  key: token
          resources:
            requests:
              cpu: "1"
              memory: 8Gi
            limits:
              # The number of solver threads follows this quota.
              cpu: "2"
              memory: 8Gi
          readinessProbe:
            httpGet:
              path: /readyz
              port: http
            periodSeconds: 2
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
            periodSeconds: 10
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
