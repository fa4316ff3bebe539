# The images that Maven builds without an engine (docs/images.md), for `docker build`. From the repository's root:
#   docker build -f deploy/docker/Dockerfile --target recommender -t kindred-recommender:1.2.0 .
#   docker build -f deploy/docker/Dockerfile --target auth -t kindred-auth:1.2.0 .
#   docker build -f deploy/docker/Dockerfile --target standalone -t kindred:1.2.0 .

FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
# Maven stages each image's files, as image.xml lists them.
RUN --mount=type=cache,target=/root/.m2 \
    mvn --batch-mode --quiet -Dquick -Pnotices,images -Djib.skip -Dmaven.test.skip -pl deploy/standalone -am package

FROM eclipse-temurin:17-jre AS base
RUN useradd --uid 10001 --user-group --home-dir /var/lib/kindred --create-home kindred
ENV KINDRED_HOST=0.0.0.0 KINDRED_DATA_DIR=/var/lib/kindred/data
# A number, so that Kubernetes can verify runAsNonRoot.
USER 10001:10001
WORKDIR /var/lib/kindred
EXPOSE 8080

FROM base AS member
ENV KINDRED_CLUSTER_PORT=5701 KINDRED_CLUSTER_BUS_PORT=5702 KINDRED_LOG_FORMAT=json
EXPOSE 5701 5702

FROM member AS auth
COPY --from=build /source/auth-service/target/quick/image/files /
ENTRYPOINT ["sh", "/opt/kindred/run-member", "/opt/kindred/kindred-auth.jar"]

FROM member AS recommender
COPY --from=build /source/recommender-service/target/quick/image/files /
ENTRYPOINT ["sh", "/opt/kindred/run-member", "/opt/kindred/kindred-recommender.jar"]

# Both services, the kindred command and the embedded PostgreSQL.
FROM base AS standalone
COPY --from=build /source/deploy/standalone/target/quick/image/files /
VOLUME /var/lib/kindred
ENTRYPOINT ["sh", "/opt/kindred/run-jar", "/opt/kindred/kindred.jar"]
CMD ["serve"]
