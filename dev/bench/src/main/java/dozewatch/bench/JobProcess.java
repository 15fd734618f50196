package dozewatch.bench;

import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.embedded.LocalFlink;
import dozewatch.job.connector.KafkaEndpoints;
import dozewatch.job.operator.WarmUp;
import dozewatch.job.state.Envelope;
import dozewatch.job.state.Format;
import dozewatch.job.state.Input;
import dozewatch.job.state.Outgoing;
import dozewatch.job.topology.DozeJob;
import dozewatch.job.topology.Endpoints;
import dozewatch.job.topology.JobSettings;
import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.runtime.checkpoint.CheckpointStatsSnapshot;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.slf4j.LoggerFactory;

/**
 * The production job as a {@link Child}, with a probe behind its shuffle and one before the alerts'
 * sink. It takes the brokers' address, and the numbers of drivers and of each one's chunks.
 */
final class JobProcess {
  /**
   * When an alert's deciding chunk was appended, read and through the shuffle, and it was raised.
   */
  record Passage(double appendedMs, double readMs, double shuffledMs, double raisedMs) {}

  /**
   * @param passages by the alert's id
   */
  record Report(
      Map<String, Passage> passages, List<Span> spans, long stateBytes, long garbageBytes) {
    void describe(Workload workload, Figures figures) {
      List<Span> pauses = spans.stream().filter(span -> span.what().startsWith("job")).toList();
      long longestMs = pauses.stream().mapToLong(it -> it.toMs() - it.fromMs()).max().orElse(0);
      long full = pauses.stream().filter(span -> span.what().endsWith(Garbage.FULL)).count();
      figures.put("state_bytes_per_driver", stateBytes / workload.drivers());
      figures.put("garbage_bytes_per_driver_second", garbageBytes / workload.driverSeconds());
      figures.put("live_longest_pause_ms", longestMs).put("live_full_collections", full);
    }
  }

  private record Probes(Stamps appended, Stamps read, Stamps shuffled, int chunks) {}

  // Static, because Flink copies its functions.
  private static final AtomicReference<Probes> PROBES = new AtomicReference<>();
  private static final Map<String, Passage> PASSAGES = new ConcurrentHashMap<>();

  private JobProcess() {}

  public static void main(String[] args) throws Exception {
    Child.endOnFailure();
    int drivers = Integer.parseInt(args[1]);
    PROBES.set(
        new Probes(
            new Stamps(drivers),
            new Stamps(drivers),
            new Stamps(drivers),
            Integer.parseInt(args[2])));
    var endpoints = new KafkaEndpoints(new KafkaAccess(args[0], Topic.DEFAULT_PREFIX, Map.of()));
    Path scratch = Path.of(System.getProperty("java.io.tmpdir"));
    var config = LocalFlink.withoutRestarts(scratch, LocalFlink.DEFAULT_PARALLELISM);
    config.set(WebOptions.CHECKPOINTS_HISTORY_SIZE, 100_000);
    var unused = new WarmUp(ModelLibrary.shipped());
    var flink = new LocalFlink(config, env -> define(env, endpoints));
    flink.awaitRunning();
    new Thread(() -> endWith(flink)).start();
    var garbage = new Garbage("job");
    Child.serve("running", () -> report(flink.checkpoints(), garbage));
  }

  private static void define(StreamExecutionEnvironment env, Endpoints endpoints) {
    KeyedStream<Input, String> samples =
        DataStreamUtils.reinterpretAsKeyedStream(
            DozeJob.samplesBySubject(env, endpoints)
                .process(new ChunkProbe(), Format.INPUT.typeInformation()),
            Input::subject,
            Types.STRING);
    var results = DozeJob.detect(samples, endpoints, JobSettings.defaults());
    results.computeIfPresent(
        Topic.ALERTS, (topic, alerts) -> alerts.map(new AlertProbe(), alerts.getType()));
    DozeJob.publish(results, endpoints);
  }

  private static void endWith(LocalFlink flink) {
    try {
      flink.await();
    } catch (Exception e) {
      LoggerFactory.getLogger(JobProcess.class).error("The job has stopped", e);
    }
    Runtime.getRuntime().halt(1);
  }

  private static Report report(CheckpointStatsSnapshot checkpoints, Garbage garbage) {
    List<Span> spans = new ArrayList<>(garbage.pauses());
    for (var taken : checkpoints.getHistory().getCheckpoints()) {
      spans.add(new Span("checkpoint", taken.getTriggerTimestamp(), taken.getLatestAckTimestamp()));
    }
    return new Report(
        PASSAGES,
        spans,
        checkpoints.getSummaryStats().getStateSizeStats().getMaximum(),
        garbage.bytes());
  }

  private static Probes probes() {
    return Objects.requireNonNull(PROBES.get());
  }

  private static final class ChunkProbe extends ProcessFunction<Input, Input> {
    private static final long serialVersionUID = 1L;

    @Override
    public void processElement(Input input, Context context, Collector<Input> out) {
      if (input instanceof Envelope envelope) {
        int driver = Workload.driverOf(envelope.subject());
        probes().appended.addNext(driver, envelope.timestampMs());
        probes().read.addNext(driver, context.timestamp());
        probes().shuffled.addNext(driver, System.currentTimeMillis());
      }
      out.collect(input);
    }
  }

  private record AlertProbe() implements MapFunction<Outgoing, Outgoing> {
    @Override
    public Outgoing map(Outgoing outgoing) throws MalformedRecordException {
      AlertRecord alert = WireCodec.ALERTS.decode(outgoing.value());
      Probes probes = probes();
      int driver = Workload.driverOf(alert.getSubject());
      int chunk = Workload.decidingChunk(alert.getAt(), probes.chunks);
      PASSAGES.put(
          alert.getId(),
          new Passage(
              probes.appended.of(driver, chunk),
              probes.read.of(driver, chunk),
              probes.shuffled.of(driver, chunk),
              (double) System.currentTimeMillis()));
      return outgoing;
    }
  }
}
