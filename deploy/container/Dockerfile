# Build from the repository's root:
#   docker build -f deploy/container/Dockerfile --target server -t telegl-server .
#   docker build -f deploy/container/Dockerfile --target client -t telegl-client .

# Any image of Debian 12.
ARG BASE=debian:12-slim

FROM ${BASE} AS packages
COPY . /source
RUN /source/dev package

FROM ${BASE} AS server
COPY --from=packages /source/build/packages/telegl-server_*.deb /packages/
RUN apt-get update && apt-get install --yes --no-install-recommends /packages/*.deb && \
    apt-get clean && rm -rf /packages /var/lib/apt/lists/* && \
    useradd --uid 7411 --user-group --no-create-home --shell /usr/sbin/nologin telegl && \
    install -d -o telegl -g telegl /run/telegl
COPY deploy/container/is-healthy /usr/local/bin/
USER 7411:7411
# For a sidecar. To listen on a port, set TELEGL_LISTEN, with TLS and tokens.
ENV TELEGL_LISTEN=unix:/run/telegl/socket TELEGL_ADMIN_LISTEN=127.0.0.1:7412
EXPOSE 7411
HEALTHCHECK --interval=5s --timeout=3s CMD ["is-healthy"]
ENTRYPOINT ["telegl-server"]

# To build on: add a program that uses OpenGL. It has libEGL and libGL, and no Mesa.
FROM ${BASE} AS client
COPY --from=packages /source/build/packages/telegl-client_*.deb /source/build/packages/telegl-without-mesa_*.deb /packages/
RUN apt-get update && apt-get install --yes --no-install-recommends /packages/*.deb libegl1 libgl1 libopengl0 && \
    apt-get clean && rm -rf /packages /var/lib/apt/lists/* && \
    useradd --uid 7411 --user-group --create-home telegl && \
    install -d -o telegl -g telegl /frames
USER 7411:7411
ENV TELEGL_SERVER=unix:/run/telegl/socket
ENTRYPOINT ["telegl", "run", "--"]
CMD ["/usr/libexec/telegl/turntable", "0", "29", "/frames"]
