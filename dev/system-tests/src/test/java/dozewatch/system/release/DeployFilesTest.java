package dozewatch.system.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dozewatch.cli.Main;
import dozewatch.job.options.JobOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.flink.configuration.GlobalConfiguration;
import org.apache.flink.runtime.clusterframework.TaskExecutorProcessUtils;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import picocli.CommandLine;

/** What can be checked of the deployment files without Docker or Kubernetes. */
class DeployFilesTest {
  private static JsonNode yaml(String file) throws IOException {
    return new ObjectMapper()
        .valueToTree(
            new Load(LoadSettings.builder().build())
                .loadFromString(Files.readString(Path.of(file))));
  }

  private static List<String> matches(String pattern, String file) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(Path.of(file)))
        .results()
        .map(MatchResult::group)
        .toList();
  }

  @Test
  void composePublishesOnLoopbackOnly() throws IOException {
    assertThat(yaml("docker-compose.yml").findValues("ports"))
        .isNotEmpty()
        .allSatisfy(
            ports -> assertThat(ports).allMatch(port -> port.asText().startsWith("127.0.0.1:")));
  }

  @Test
  void composesScriptsAreInTheImageAndTakeTheirFlags() throws IOException {
    JsonNode services = yaml("docker-compose.yml").get("services");
    String[] job = services.at("/jobmanager/command").asText().split(" ", -1);
    String page = "dashboard " + services.at("/dashboard/command").asText();

    assertThat(Files.readString(Path.of("deploy/Dockerfile")))
        .contains("COPY deploy/compose /opt/dozewatch/compose");
    assertThat(List.of(job[0], services.at("/dashboard/entrypoint/0").asText()))
        .allMatch(
            script -> Files.isExecutable(Path.of(script.replace("/opt/dozewatch", "deploy"))));
    assertThat(
            new CommandLine(new JobOptions())
                .parseArgs(Arrays.copyOfRange(job, 2, job.length))
                .matchedOptions())
        .isNotEmpty();
    assertThat(new CommandLine(Main.class).parseArgs(page.split(" ")).hasSubcommand()).isTrue();
  }

  @Test
  void composesCommandsParse() throws IOException {
    assertThat(matches("(?<=  dozewatch )[^&\\n]+", "docker-compose.yml"))
        .isNotEmpty()
        .allSatisfy(
            line ->
                assertThat(
                        new CommandLine(Main.class)
                            .parseArgs(line.strip().split(" "))
                            .hasSubcommand())
                    .isTrue());
  }

  @Test
  void theManifestHasTheSharedConfigurationAndValidFlags() throws IOException {
    JsonNode spec = yaml("deploy/kubernetes/flinkdeployment.yaml").get("spec");
    Map<String, String> shared = GlobalConfiguration.loadConfiguration("deploy/flink").toMap();
    shared.keySet().removeIf(key -> key.endsWith("process.size"));

    shared.forEach(
        (key, value) ->
            assertThat(spec.get("flinkConfiguration").path(key).asText()).as(key).isEqualTo(value));
    String[] args = new ObjectMapper().convertValue(spec.at("/job/args"), String[].class);
    assertThat(new CommandLine(new JobOptions()).parseArgs(args).matchedOptions())
        .hasSameSizeAs(args);
  }

  @Test
  void theTaskManagersMemoryAddsUp() {
    var memory =
        TaskExecutorProcessUtils.processSpecFromConfig(
            GlobalConfiguration.loadConfiguration("deploy/flink"));

    assertThat(memory.getTaskHeapSize().getMebiBytes()).isGreaterThan(700);
  }

  @ParameterizedTest
  @ValueSource(strings = {"deploy/Dockerfile", "deploy/Dockerfile.gpu"})
  void imagesUseTheFlinkOfTheBuildAndTheSharedConfiguration(String file) throws IOException {
    assertThat(Files.readString(Path.of(file)))
        .contains(
            "FROM flink:" + EnvironmentInformation.getVersion() + "-java17",
            "deploy/flink/config.yaml");
  }
}
