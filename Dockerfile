ARG BUILD_IMAGE=rust:1.95-slim-bookworm
ARG RUNTIME_IMAGE=scratch

FROM ${BUILD_IMAGE} AS build
WORKDIR /src
COPY . .
# A static binary needs nothing from the runtime image. Naming the target keeps the flag away
# from procedural macros, which must stay dynamic.
ENV RUSTFLAGS="-C target-feature=+crt-static -C strip=symbols"
# Each platform has its own caches, since their builds may run at the same time.
ARG TARGETPLATFORM
ARG CARGO_PROFILE=release
RUN --mount=type=cache,id=slackwatt-registry-${TARGETPLATFORM},target=/usr/local/cargo/registry \
    --mount=type=cache,id=slackwatt-target-${TARGETPLATFORM},target=/src/target \
    cargo install --locked --path . --profile "${CARGO_PROFILE}" --target host-tuple --root /usr/local

FROM ${RUNTIME_IMAGE}
COPY --from=build /usr/local/bin/slackwatt /slackwatt
USER 65532:65532
ENV SLACKWATT_LISTEN=0.0.0.0:8080
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=5s CMD ["/slackwatt", "healthcheck"]
# With no shell in between, SIGTERM reaches the service.
ENTRYPOINT ["/slackwatt"]
CMD ["serve"]
