# A headless program with its server beside it. They share a socket, and through it memory.
#   docker compose -f deploy/container/compose.yaml up --build --exit-code-from program
#   docker compose -f deploy/container/compose.yaml cp program:/frames .

services:
  server:
    image: telegl-server
    build:
      context: ../..
      dockerfile: deploy/container/Dockerfile
      target: server
    network_mode: none
    read_only: true
    cap_drop: [ALL]
    volumes: ["socket:/run/telegl"]

  program:
    image: telegl-client
    build:
      context: ../..
      dockerfile: deploy/container/Dockerfile
      target: client
    command: [/usr/libexec/telegl/turntable, "0", "299", /frames]
    network_mode: none
    cap_drop: [ALL]
    volumes: ["socket:/run/telegl"]
    depends_on:
      server:
        condition: service_healthy

volumes:
  socket:
