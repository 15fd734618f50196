# From the repository's root: docker build -f deploy/Dockerfile -t dozewatch .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn --batch-mode --quiet -Dquick -DskipTests package

FROM flink:2.2.1-java17
COPY --from=build /src/apps/cli/target/lib/onnxruntime-*.jar /opt/flink/lib/
COPY --from=build /src/job/target/dozewatch-cluster.jar /opt/flink/usrlib/
COPY --from=build /src/apps/cli/target/dozewatch.jar /opt/dozewatch/
COPY --from=build /src/apps/cli/target/lib /opt/dozewatch/lib
COPY apps/cli/src/main/bin /opt/dozewatch/bin
COPY deploy/compose /opt/dozewatch/compose
COPY --chown=flink:flink deploy/flink/config.yaml /opt/flink/conf/config.yaml
USER root
RUN mkdir /state && chown flink:flink /state && ln -s /opt/dozewatch/bin/dozewatch /usr/local/bin/
USER flink
