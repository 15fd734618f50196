package dozewatch.job.connector;

import dozewatch.job.state.Envelope;
import dozewatch.job.state.Format;
import dozewatch.job.state.Input;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;

final class EnvelopeDeserializer implements KafkaRecordDeserializationSchema<Input> {
  private static final long serialVersionUID = 1L;

  @Override
  public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Input> out) {
    out.collect(Envelope.of(record, record.value()));
  }

  @Override
  public TypeInformation<Input> getProducedType() {
    return Format.INPUT.typeInformation();
  }
}
