package dozewatch.job.topology;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.detection.signal.Strip;
import dozewatch.job.operator.BatchingOperator;
import dozewatch.job.operator.CheckpointWatch;
import dozewatch.job.operator.EpisodeOperator;
import dozewatch.job.operator.LevelOperator;
import dozewatch.job.operator.LevelWindowOperator;
import dozewatch.job.operator.ScoringOperator;
import dozewatch.job.operator.ToEverySubtask;
import dozewatch.job.operator.WindowOperator;
import dozewatch.job.state.Format;
import dozewatch.job.state.Input;
import dozewatch.job.state.Outgoing;
import dozewatch.schemas.Topic;
import dozewatch.vigilance.EstimatorModel;
import dozewatch.vigilance.baseline.EyesSeen;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.operators.SlotSharingGroup;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraphGenerator;
import org.apache.flink.types.Either;

/** The topology. Savepoints find their state by the uids here: never change one. */
public final class DozeJob {
  public static final String NAME = "dozewatch";
  public static final Duration CHECKPOINT_INTERVAL = Duration.ofSeconds(2);

  /** Fixed for the life of a savepoint; 720 splits evenly over most parallelisms. */
  public static final int MAX_PARALLELISM = 720;

  /** How long results other than alerts may wait on the way to their sinks' tasks. */
  private static final long UNHURRIED_MS = 50;

  private static final String SCORING_SLOTS = "scoring";

  private DozeJob() {}

  public static void define(
      StreamExecutionEnvironment env, Endpoints endpoints, JobSettings settings) {
    publish(detect(samplesBySubject(env, endpoints), endpoints, settings), endpoints);
  }

  /** The live job between its source and its sinks. */
  public static Map<Topic, DataStream<Outgoing>> detect(
      KeyedStream<Input, String> samples, Endpoints endpoints, JobSettings settings) {
    var windows =
        new WindowOperator(
            endpoints.samplesTopic(),
            settings.outputFormat(),
            EstimatorModel.channelsOf(settings.estimators()));
    return detect(samples, windows, Session::subject, settings);
  }

  /**
   * All between the source and the sinks, live or bounded.
   *
   * @param key gives what a session's samples were keyed by
   */
  public static Map<Topic, DataStream<Outgoing>> detect(
      KeyedStream<Input, String> samples,
      WindowOperator windowing,
      KeySelector<Session, String> key,
      JobSettings settings) {
    StreamExecutionEnvironment env = samples.getExecutionEnvironment();
    SingleOutputStreamOperator<Strip> windows =
        samples.process(windowing, Format.STRIP.typeInformation()).name("windows").uid("windows");
    SingleOutputStreamOperator<ScoredStrip> scores =
        windows
            .transform(
                "scoring",
                Format.SCORED_STRIP.typeInformation(),
                new ScoringOperator(settings.models(), settings.device(), !windowing.isBounded()))
            .uid("scoring");
    settings.scoringGpus().ifPresent(gpus -> scores.slotSharingGroup(scoringSlots(env, gpus)));
    SingleOutputStreamOperator<Outgoing> episodes =
        stillKeyed(scores, key)
            .process(
                new EpisodeOperator(settings.models(), settings.outputFormat()),
                Format.OUTGOING.typeInformation())
            .name("episodes")
            .uid("episodes")
            .setBufferTimeout(UNHURRIED_MS)
            .slotSharingGroup(StreamGraphGenerator.DEFAULT_SLOT_SHARING_GROUP);

    Map<Topic, DataStream<Outgoing>> results = new LinkedHashMap<>();
    results.put(Topic.EPISODES, episodes);
    results.put(Topic.ALERTS, episodes.getSideOutput(EpisodeOperator.ALERTS));
    results.put(Topic.STATUS, episodes.getSideOutput(EpisodeOperator.STATUS));
    results.put(Topic.QUESTIONS, episodes.getSideOutput(EpisodeOperator.QUESTIONS));
    results.put(Topic.DEAD_LETTERS, windows.getSideOutput(WindowOperator.DEAD_LETTERS));
    if (!settings.estimators().isEmpty()) {
      results.put(
          Topic.VIGILANCE, levels(episodes.getSideOutput(EpisodeOperator.FOR_LEVELS), settings));
    }
    return results;
  }

  /** How the job begins. The benchmark also measures this alone. */
  public static KeyedStream<Input, String> samplesBySubject(
      StreamExecutionEnvironment env, Endpoints endpoints) {
    configure(env);
    return env.fromSource(endpoints.samples(), stampedOnArrival(), "samples")
        .uid("samples")
        .transform("unframing", Format.INPUT.typeInformation(), endpoints.unframing())
        .uid("unframing")
        .flatMap(new ToEverySubtask(), Format.INPUT.typeInformation())
        .name("read marks")
        .uid("read-marks")
        .keyBy(Input::subject, Types.STRING);
  }

  /** A task of its own, so that an alert does not wait while an estimator works. */
  private static DataStream<Outgoing> levels(
      DataStream<Either<EyesSeen, Chunk>> inputs, JobSettings settings) {
    return inputs
        .keyBy(input -> LevelWindowOperator.sessionOf(input).subject(), Types.STRING)
        .process(
            new LevelWindowOperator(settings.estimators()),
            Format.ESTIMATOR_INPUT.typeInformation())
        .name("level windows")
        .uid("level-windows")
        .transform(
            "levels",
            Format.OUTGOING.typeInformation(),
            new LevelOperator(settings.estimators(), settings.device(), settings.outputFormat()))
        .uid("levels");
  }

  /** Windows go by each session's own time. This stamp measures latency and silence. */
  private static WatermarkStrategy<Input> stampedOnArrival() {
    return WatermarkStrategy.<Input>noWatermarks()
        .withTimestampAssigner((input, kafkaTime) -> System.currentTimeMillis());
  }

  /** Scoring moves nothing between subtasks, so a second shuffle would be waste. */
  private static KeyedStream<ScoredStrip, String> stillKeyed(
      DataStream<ScoredStrip> scores, KeySelector<Session, String> key) {
    return DataStreamUtils.reinterpretAsKeyedStream(
        scores, scored -> key.getKey(scored.strip().session()), Types.STRING);
  }

  /**
   * Flink takes a request for a GPU only together with one for cores and memory. The other slots
   * get a size too, or each would take its part of the GPUs. All that uses one GPU fits one task
   * manager.
   */
  private static SlotSharingGroup scoringSlots(StreamExecutionEnvironment env, double gpus) {
    if (gpus == 0) {
      return SlotSharingGroup.newBuilder(SCORING_SLOTS).build();
    }
    env.registerSlotSharingGroup(
        sized(StreamGraphGenerator.DEFAULT_SLOT_SHARING_GROUP, gpus).build());
    return sized(SCORING_SLOTS, gpus)
        .setTaskOffHeapMemory(MemorySize.ofMebiBytes(32).multiply(gpus))
        .setExternalResource(BatchingOperator.GPU_RESOURCE, gpus)
        .build();
  }

  private static SlotSharingGroup.Builder sized(String name, double gpus) {
    return SlotSharingGroup.newBuilder(name)
        .setCpuCores(gpus / 2)
        .setTaskHeapMemory(MemorySize.ofMebiBytes(256).multiply(gpus));
  }

  public static void publish(Map<Topic, DataStream<Outgoing>> results, Endpoints endpoints) {
    results.forEach((topic, stream) -> publish(stream, topic, endpoints));
  }

  /**
   * At each checkpoint a sink waits for the brokers, and the episodes' one also for its
   * transactions. So every sink but the alerts' has a task of its own.
   */
  private static void publish(DataStream<Outgoing> results, Topic topic, Endpoints endpoints) {
    boolean mayWrite = endpoints.mayWrite(topic);
    var allowed = results.filter(result -> mayWrite).name("to " + topic).uid(topic + "-allowed");
    if (topic != Topic.ALERTS) {
      allowed.startNewChain();
    }
    if (topic == Topic.EPISODES) {
      allowed =
          allowed
              .transform(
                  "checkpoint watch",
                  allowed.getType(),
                  new CheckpointWatch(endpoints.transactionTimeout()))
              .uid("checkpoint-watch");
    }
    allowed.sinkTo(endpoints.sink(topic)).name(topic.toString()).uid(topic + "-sink");
  }

  /** Defaults that a cluster's own configuration overrides, and two settings that it may not. */
  public static void configure(StreamExecutionEnvironment env) {
    var defaults = new Configuration();
    defaults.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, CHECKPOINT_INTERVAL);
    defaults.set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ofMillis(10));
    defaults.set(PipelineOptions.MAX_PARALLELISM, MAX_PARALLELISM);
    env.getConfiguration().toMap().keySet().forEach(defaults::removeKey);
    defaults.set(PipelineOptions.GENERIC_TYPES, false);
    defaults.set(PipelineOptions.OBJECT_REUSE, true);
    env.configure(defaults);
  }
}
