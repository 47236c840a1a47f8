apiVersion: apps/v1
kind: Deployment
metadata:
  name: telegl-server
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: telegl-server
  strategy:
    rollingUpdate:
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app.kubernetes.io/name: telegl-server
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "7412"
    spec:
      # A little longer than TELEGL_DRAIN.
      terminationGracePeriodSeconds: 330
      automountServiceAccountToken: false
      # Or a Service named telegl-server would set variables that start with TELEGL_.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 7411
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: telegl-server
      containers:
        - name: server
          image: telegl-server
          env:
            - {name: TELEGL_LISTEN, value: "0.0.0.0:7411"}
            - {name: TELEGL_ADMIN_LISTEN, value: "0.0.0.0:7412"}
            - {name: TELEGL_HEALTH_LISTEN, value: "0.0.0.0:7413"}
            - {name: TELEGL_INSECURE_ADMIN, value: "true"}
            - {name: TELEGL_TLS_CERT, value: /etc/telegl/tls.crt}
            - {name: TELEGL_TLS_KEY, value: /etc/telegl/tls.key}
            - {name: TELEGL_TOKEN_FILE, value: /etc/telegl/tokens}
            - {name: TELEGL_DRAIN, value: "300"}
            - {name: TELEGL_LOG_FORMAT, value: json}
          ports:
            - {name: grpc, containerPort: 7411}
            - {name: admin, containerPort: 7412}
            - {name: health, containerPort: 7413}
          # The kubelet's gRPC probes cannot use TLS, so they have a port of their own.
          livenessProbe:
            grpc: {port: 7413}
            timeoutSeconds: 5
          readinessProbe:
            grpc: {port: 7413, service: telegl.v1.Renderer}
            periodSeconds: 2
            timeoutSeconds: 2
          # The server takes its threads and its memory from these limits.
          resources:
            requests: {cpu: "4", memory: 4Gi}
            limits: {cpu: "4", memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: secrets, mountPath: /etc/telegl, readOnly: true}
      volumes:
        - name: secrets
          secret:
            secretName: telegl-server
            defaultMode: 288 # 0440
