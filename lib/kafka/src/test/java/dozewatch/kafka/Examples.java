package dozewatch.kafka;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.episode.Status;
import dozewatch.detection.signal.Quality;
import dozewatch.schemas.Channel;
import dozewatch.schemas.SampleChunk;
import dozewatch.schemas.StatusRecord;
import dozewatch.schemas.WireCodec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.EncoderFactory;

/** Small, valid records for a test to alter. */
final class Examples {
  static final Session SESSION = new Session("anna", "monday", 1_700_000_000_000L, 100, false);
  static final Chunk CHUNK = new Chunk(SESSION, 40, new float[] {1, 2}, new float[] {3, 4}, false);

  /** The schema of a producer that has another order, a field more, and no flags. */
  static final Schema THEIRS =
      SchemaBuilder.record("SampleChunk")
          .namespace("acme")
          .fields()
          .requiredString("firmware")
          .requiredString("session")
          .requiredString("subject")
          .requiredLong("session_start")
          .requiredInt("rate_hz")
          .requiredLong("first_sample")
          .name("channels")
          .type(Schema.createArray(Channel.getClassSchema()))
          .noDefault()
          .endRecord();

  private Examples() {}

  static byte[] plain() {
    return plain(record -> {});
  }

  static byte[] plain(Consumer<SampleChunk> change) {
    SampleChunk record = Records.of(CHUNK);
    change.accept(record);
    return WireCodec.SAMPLES.encode(record);
  }

  /** {@link #CHUNK}, as a registry's client frames it with {@link #THEIRS}. */
  static byte[] theirs(int id) throws IOException {
    var record =
        new GenericRecordBuilder(THEIRS)
            .set("firmware", "2.1")
            .set("session", "monday")
            .set("subject", "anna")
            .set("session_start", SESSION.startMs())
            .set("rate_hz", 100)
            .set("first_sample", 40L)
            .set("channels", Records.of(CHUNK).getChannels())
            .build();
    var bytes = new ByteArrayOutputStream();
    bytes.writeBytes(ByteBuffer.allocate(5).putInt(1, id).array());
    new GenericDatumWriter<>(THEIRS)
        .write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
    return bytes.toByteArray();
  }

  /** With a good signal. */
  static StatusRecord status(double atS, Status.State state) {
    return Records.of(
        new Status(SESSION, atS, state, Quality.GOOD, Quality.GOOD, false, false, 0, 0, false));
  }
}
