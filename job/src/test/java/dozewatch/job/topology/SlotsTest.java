package dozewatch.job.topology;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.job.connector.KafkaEndpoints;
import dozewatch.job.options.JobOptions;
import dozewatch.kafka.KafkaAccess;
import java.util.List;
import java.util.Map;
import org.apache.flink.runtime.jobgraph.JobVertex;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** How the operators are laid out. Nothing runs, so no broker is reached. */
class SlotsTest {
  private static List<JobVertex> tasks(String... flags) {
    var env = new StreamExecutionEnvironment();
    var endpoints = new KafkaEndpoints(new KafkaAccess("unused:1", "dozewatch", Map.of()));
    DozeJob.define(env, endpoints, CommandLine.populateCommand(new JobOptions(), flags).settings());
    return env.getStreamGraph().getJobGraph().getVerticesSortedTopologicallyFromSources();
  }

  @Test
  void onTheCpuAnAlertStaysInOneTaskWhichNoOtherSinkCanHoldUp() {
    assertThat(tasks())
        .extracting(JobVertex::getName)
        .filteredOn(name -> name.contains("windows"))
        .singleElement()
        .asString()
        .contains("scoring", "episodes", "alerts: Writer")
        .containsOnlyOnce(": Writer");
  }

  @Test
  void scoringAloneCanAskForAGpu() {
    assertThat(tasks("--scoring-gpus", "0.25"))
        .filteredOn(
            task -> task.getSlotSharingGroup().getResourceProfile().toString().contains("gpu=0.25"))
        .extracting(JobVertex::getName)
        .containsExactly("scoring");
  }
}
