package dozewatch.system.harness;

import dozewatch.cli.Outcome;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.kafka.RegistryConnection;
import dozewatch.kafka.SchemaRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Apicurio's registry on loopback, which keeps its schemas in memory. */
public final class Registry implements AutoCloseable {
  public static final String API = "/apis/ccompat/v6";

  public final int port = EmbeddedKafka.freePorts(1).get(0);
  public final String url = "http://127.0.0.1:" + port + API;
  public final Launched process;

  public Registry(Path folder) throws Exception {
    process =
        new Launched(
            folder,
            Map.of(),
            Outcome.words(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                List.of(
                    "-Xmx300m",
                    "-XX:+UseSerialGC",
                    "-XX:TieredStopAtLevel=1",
                    "-Djava.io.tmpdir=tmp"),
                List.of("-Dquarkus.http.host=127.0.0.1", "-Dquarkus.http.port=" + port),
                List.of("-jar", Tools.cached("apicurio-2.3.1").resolve("registry.jar"))));
    process.awaitText("Listening on");
  }

  public SchemaRegistry client() {
    return new SchemaRegistry(new RegistryConnection(url, Optional.empty()));
  }

  @Override
  public void close() {
    process.close();
  }
}
