package dozewatch.kafka;

import com.fasterxml.jackson.databind.node.TextNode;
import dozewatch.detection.Chunk;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.WireCodec;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The samples topic's values in our own form, for a reader that can wait for a registry. */
public final class SampleValues {
  private static final Logger LOG = LoggerFactory.getLogger(SampleValues.class);
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  private final Optional<WriterSchemas> schemas;

  public SampleValues(KafkaAccess kafka) {
    schemas = kafka.schemaRegistry().map(registry -> new WriterSchemas(registry, Map.of()));
  }

  /** For what is scored or kept. It throws only for a framed value. */
  public byte[] exact(ConsumerRecord<byte[], byte[]> record) throws MalformedRecordException {
    return plain(record, false);
  }

  /** For what is only shown: without a registry's word, a value that fits our schema counts. */
  public byte[] likely(ConsumerRecord<byte[], byte[]> record) throws MalformedRecordException {
    return plain(record, true);
  }

  /** As {@link #likely}, decoded. Empty for another subject's, and for what cannot be read. */
  public Optional<Chunk> likelyChunk(
      ConsumerRecord<byte[], byte[]> record, Predicate<String> subjects) {
    try {
      byte[] value = likely(record);
      return subjects.test(WireCodec.peekSubject(value))
          ? ChunkDecoder.decodeIfValid(value)
          : Optional.empty();
    } catch (MalformedRecordException e) {
      if (WARNED.compareAndSet(false, true)) {
        LOG.warn("Some samples cannot be shown: {}", new TextNode(e.getMessage()));
      }
      return Optional.empty();
    }
  }

  private byte[] plain(ConsumerRecord<byte[], byte[]> record, boolean mayAssume)
      throws MalformedRecordException {
    byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
    if (!Frames.isFramed(value)) {
      return value;
    }
    WriterSchemas.Answer answer = schemas.map(it -> it.await(Frames.idOf(value))).orElse(null);
    if (answer instanceof WriterSchemas.Known known) {
      return known.schema().unframe(value);
    } else if (answer instanceof WriterSchemas.Unknown unknown) {
      throw new MalformedRecordException(unknown.reason());
    }
    String reason =
        answer instanceof WriterSchemas.Unanswered unanswered
            ? unanswered.reason()
            : "the value has a schema registry's framing. Pass --schema-registry.";
    return (mayAssume
            ? WriterSchema.OURS.unframeIfFitting(record.key(), value)
            : Optional.<byte[]>empty())
        .orElseThrow(() -> new MalformedRecordException(reason));
  }
}
