# Frames 0 to 299, 25 to each of 12 pods. A pod that has no server, or loses it, waits for one and renders what is missing.
apiVersion: batch/v1
kind: Job
metadata:
  name: turntable
spec:
  completionMode: Indexed
  completions: 12
  parallelism: 12
  # Every restart of every pod counts against this, so a pod does not exit for want of a server.
  backoffLimit: 36
  # It ends the wait for servers that never come.
  activeDeadlineSeconds: 3600
  template:
    spec:
      restartPolicy: OnFailure
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 7411
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: turntable
          image: telegl-client
          args:
            - sh
            - -c
            - |
              first=`expr $JOB_COMPLETION_INDEX \* 25`
              until /usr/libexec/telegl/turntable $first `expr $first + 24` /frames; do
                status=$?
                [ $status = 75 ] || exit $status # 75: there is no server.
                sleep 2
              done
          env:
            - {name: TELEGL_SERVER, value: "telegl-server:7411"}
            - {name: TELEGL_CA_FILE, value: /etc/telegl/ca.crt}
            - name: TELEGL_TOKEN
              valueFrom:
                secretKeyRef: {name: telegl-client, key: token}
          resources:
            requests: {cpu: 500m, memory: 128Mi}
            limits: {memory: 256Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: secrets, mountPath: /etc/telegl, readOnly: true}
            - {name: frames, mountPath: /frames}
      volumes:
        - name: secrets
          secret:
            secretName: telegl-client
            items: [{key: ca.crt, path: ca.crt}]
        - name: frames
          persistentVolumeClaim:
            claimName: turntable-frames
