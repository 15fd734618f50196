package dozewatch.bench;

import dozewatch.job.connector.KafkaEndpoints;
import dozewatch.job.state.Envelope;
import dozewatch.job.state.Input;
import dozewatch.job.topology.DozeJob;
import dozewatch.kafka.ChunkDecoder;
import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.MalformedRecordException;
import java.util.concurrent.atomic.LongAdder;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.util.Collector;

/** The job's source, shuffle, decoding and checkpoints, with no detection. */
final class TransportJob {
  static final LongAdder CHUNKS = new LongAdder();

  private TransportJob() {}

  static void define(StreamExecutionEnvironment env, KafkaAccess kafka) {
    DozeJob.samplesBySubject(env, new KafkaEndpoints(kafka))
        .process(new Decode())
        .sinkTo(new DiscardingSink<>());
  }

  private static final class Decode extends KeyedProcessFunction<String, Input, Long> {
    private static final long serialVersionUID = 1L;

    @Override
    public void processElement(Input input, Context context, Collector<Long> out)
        throws MalformedRecordException {
      if (input instanceof Envelope envelope) {
        CHUNKS.add(ChunkDecoder.decode(envelope.value()).length() > 0 ? 1 : 0);
      }
    }
  }
}
