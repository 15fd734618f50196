package dozewatch.job.history;

import dozewatch.job.history.source.Note;
import dozewatch.job.history.source.PartSource;
import dozewatch.job.history.source.Parts;
import dozewatch.job.history.source.Range;
import dozewatch.job.history.tables.AlertRow;
import dozewatch.job.history.tables.EpisodeRow;
import dozewatch.job.history.tables.ResultFolder;
import dozewatch.job.operator.WindowOperator;
import dozewatch.job.state.Format;
import dozewatch.job.state.Input;
import dozewatch.job.state.Outgoing;
import dozewatch.job.topology.DozeJob;
import dozewatch.job.topology.JobSettings;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.flink.api.common.accumulators.DoubleCounter;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.types.Either;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** A bounded run of the job's topology, from files or a range of the topic into tables. */
public record Rescore(Parts parts, JobSettings settings, ResultFolder out) {
  public static final String NAME = "dozewatch rescore";

  /** The accumulator that goes from 0 to 1 as the input is read. */
  public static final String PROGRESS = "share read";

  /** Each checkpoint makes a file in each table, so they come more seldom than in the live job. */
  private static final Duration CHECKPOINT_INTERVAL = Duration.ofSeconds(10);

  private static final OutputTag<Note> NOTES =
      new OutputTag<>("notes", TypeInformation.of(Note.class));

  public void define(StreamExecutionEnvironment env) {
    configure(env);
    Parts parts = this.parts;
    Range range = parts.range();
    SingleOutputStreamOperator<Input> samples =
        env.fromSource(
                new PartSource(parts),
                WatermarkStrategy.noWatermarks(),
                "samples",
                Types.EITHER(Format.INPUT.typeInformation(), NOTES.getTypeInfo()))
            .uid("parts")
            .process(new Sort(), Format.INPUT.typeInformation())
            .name("notes")
            .uid("notes");
    Map<Topic, DataStream<Outgoing>> results =
        DozeJob.detect(
            samples.keyBy(Input::subject, Types.STRING),
            WindowOperator.bounded(),
            parts::keyOf,
            settings);

    out.write(
        ResultFolder.EPISODES,
        of(results, Topic.EPISODES)
            .map(
                it -> EpisodeRow.of(WireCodec.EPISODES.decode(it.value())),
                TypeInformation.of(EpisodeRow.class))
            .filter(row -> range.contains(row.sdUtc(), row.edUtc())));
    out.write(
        ResultFolder.ALERTS,
        of(results, Topic.ALERTS)
            .map(
                it -> AlertRow.of(WireCodec.ALERTS.decode(it.value())),
                TypeInformation.of(AlertRow.class))
            .filter(row -> range.contains(row.atUtc())));
    out.write(
        ResultFolder.SESSIONS,
        of(results, Topic.STATUS)
            .connect(samples.getSideOutput(NOTES))
            .keyBy(SessionSummary::keyOf, SessionSummary::keyOf, Types.STRING)
            .process(new SessionSummary(settings.models(), range, parts.areSessions()))
            .name("sessions")
            .uid("sessions"));
  }

  private static DataStream<Outgoing> of(Map<Topic, DataStream<Outgoing>> results, Topic topic) {
    return Objects.requireNonNull(results.get(topic));
  }

  /** Whatever a cluster has set for the live job. */
  private static void configure(StreamExecutionEnvironment env) {
    DozeJob.configure(env);
    var config = new Configuration();
    // Batch mode sorts by key, and so would lose the order of a session's chunks.
    config.set(
        ExecutionOptions.RUNTIME_MODE, org.apache.flink.api.common.RuntimeExecutionMode.STREAMING);
    config.set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ofMillis(100));
    config.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, CHECKPOINT_INTERVAL);
    // The last rows are committed by a checkpoint after the readers have finished.
    config.set(CheckpointingOptions.ENABLE_CHECKPOINTS_AFTER_TASKS_FINISH, true);
    env.configure(config);
  }

  /** Counts the progress, and sets the notes of sessions aside. */
  private static final class Sort extends ProcessFunction<Either<Input, Note>, Input> {
    private static final long serialVersionUID = 1L;

    private final DoubleCounter progress = new DoubleCounter();

    @Override
    public void open(OpenContext context) {
      getRuntimeContext().addAccumulator(PROGRESS, progress);
    }

    @Override
    public void processElement(Either<Input, Note> item, Context context, Collector<Input> out) {
      if (item.isLeft()) {
        out.collect(item.left());
        return;
      }
      progress.add(item.right().share());
      if (!item.right().input().isEmpty()) {
        context.output(NOTES, item.right());
      }
    }
  }

  /** Tells what the finished run's {@code sessions} say, and returns a line that sums it up. */
  public String report(Consumer<String> warnings, Consumer<String> errors) {
    var hours = new java.util.DoubleSummaryStatistics();
    out.read(
        ResultFolder.SESSIONS,
        row -> {
          String name =
              parts.areSessions() || row.subject().isEmpty()
                  ? row.input()
                  : row.subject() + "/" + row.session();
          Stream.ofNullable(row.warnings())
              .flatMap(String::lines)
              .forEach(line -> warnings.accept(name + ": " + line));
          Optional.ofNullable(row.error())
              .ifPresent(
                  error -> errors.accept(error.startsWith(name) ? error : name + ": " + error));
          if (row.sessionStart() != null) {
            hours.accept(row.hours());
          }
        });
    if (hours.getCount() == 0 && !parts.areSessions()) {
      warnings.accept("no drive lies in that range.");
    }
    var dozes = new AtomicLong();
    out.read(ResultFolder.EPISODES, row -> dozes.incrementAndGet());
    return "Found %d doze(s) in %.2f hours of %d session(s). The tables are in %s."
        .formatted(dozes.get(), hours.getSum(), hours.getCount(), out.place());
  }
}
