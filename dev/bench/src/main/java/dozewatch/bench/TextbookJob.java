package dozewatch.bench;

import dozewatch.detection.Chunk;
import dozewatch.detection.scoring.Classifier;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.Placement;
import dozewatch.detection.scoring.Task;
import dozewatch.detection.signal.Strip;
import dozewatch.job.connector.KafkaEndpoints;
import dozewatch.job.operator.WindowOperator;
import dozewatch.job.state.Envelope;
import dozewatch.job.state.Format;
import dozewatch.job.state.Input;
import dozewatch.job.state.Opens;
import dozewatch.job.topology.DozeJob;
import dozewatch.kafka.ChunkDecoder;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.OutputFormat;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.streaming.api.functions.windowing.RichWindowFunction;
import org.apache.flink.streaming.api.windowing.assigners.SlidingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.Collector;

/**
 * The baseline: Flink's own sliding windows and one inference per window and model. In its favour,
 * it windows blocks of 100 ms and not single samples, and has no episodes and no Kafka sinks.
 */
final class TextbookJob {
  /** Read from the benchmark's thread, which shares the JVM. */
  static final LongAdder WINDOWS = new LongAdder();

  private static final int WINDOW_BLOCKS = 15;

  public record Block(String subject, float[] veog, float[] eeg) {}

  private TextbookJob() {}

  static void define(StreamExecutionEnvironment env, KafkaAccess kafka) {
    var endpoints = new KafkaEndpoints(kafka);
    DozeJob.configure(env);
    var blocks =
        env.fromSource(
                endpoints.samplesWithoutClock(),
                WatermarkStrategy.<Input>forMonotonousTimestamps()
                    .withTimestampAssigner((input, unused) -> sessionMs((Envelope) input)),
                "samples")
            .keyBy(Input::subject, Types.STRING)
            .process(
                new WindowOperator("samples", OutputFormat.AVRO, List.of()),
                Format.STRIP.typeInformation())
            .filter(strip -> strip.hops() > 0)
            .map(
                strip ->
                    new Block(
                        strip.session().subject(), strip.veog().newest(0), strip.eeg().newest(0)));
    DataStreamUtils.reinterpretAsKeyedStream(blocks, Block::subject, Types.STRING)
        .window(
            SlidingEventTimeWindows.of(
                Duration.ofMillis(100L * WINDOW_BLOCKS), Duration.ofMillis(100)))
        .apply(new ScoreWindow())
        .sinkTo(new DiscardingSink<>());
  }

  private static long sessionMs(Envelope envelope) {
    Chunk chunk = ChunkDecoder.decodeIfValid(envelope.value()).orElseThrow();
    return Math.round(chunk.firstSample() * 1000 / chunk.session().rateHz());
  }

  private static final class ScoreWindow
      extends RichWindowFunction<Block, Float, String, TimeWindow> {
    private static final long serialVersionUID = 1L;

    private transient List<Classifier> classifiers;

    @Opens
    @Override
    public void open(OpenContext context) {
      var models = ModelLibrary.shipped().fallback();
      classifiers =
          Stream.of(Task.values())
              .map(task -> new Classifier(models.model(task), Placement.CPU))
              .toList();
    }

    @Override
    public void apply(
        String subject, TimeWindow window, Iterable<Block> elements, Collector<Float> out) {
      List<Block> blocks = new ArrayList<>();
      elements.forEach(blocks::add);
      if (blocks.size() < WINDOW_BLOCKS) {
        return;
      }
      float[] veog = new float[WINDOW_BLOCKS * Strip.HOP_SAMPLES];
      float[] eeg = new float[veog.length];
      for (int i = 0; i < WINDOW_BLOCKS; i++) {
        System.arraycopy(blocks.get(i).veog, 0, veog, i * Strip.HOP_SAMPLES, Strip.HOP_SAMPLES);
        System.arraycopy(blocks.get(i).eeg, 0, eeg, i * Strip.HOP_SAMPLES, Strip.HOP_SAMPLES);
      }
      for (Task task : Task.values()) {
        Classifier classifier = classifiers.get(task.ordinal());
        classifier.add(task == Task.ALPHA ? eeg : veog, veog.length);
        out.collect(classifier.take()[0]);
      }
      WINDOWS.increment();
    }

    @Override
    public void close() {
      if (classifiers != null) {
        classifiers.forEach(Classifier::close);
      }
    }
  }
}
