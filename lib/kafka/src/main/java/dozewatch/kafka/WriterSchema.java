package dozewatch.kafka;

import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.SampleChunk;
import dozewatch.schemas.WireCodec;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.jspecify.annotations.Nullable;

/** The schema with which a producer wrote its samples. It turns them into our own form. */
public final class WriterSchema {
  private static final Schema SAMPLES = WireCodec.SAMPLES.schema();
  private static final long FINGERPRINT = SchemaNormalization.parsingFingerprint64(SAMPLES);

  public static final WriterSchema OURS = new WriterSchema(SAMPLES);

  private final Schema schema;
  private final boolean isOurs;
  private final SpecificDatumReader<SampleChunk> reader;

  public WriterSchema(Schema schema) {
    this.schema = schema;
    isOurs = SchemaNormalization.parsingFingerprint64(schema) == FINGERPRINT;
    reader = new SpecificDatumReader<>(schema, SAMPLES, new SampleChunk().getSpecificData());
  }

  public static WriterSchema parse(String json) {
    return new WriterSchema(new Schema.Parser().parse(json));
  }

  boolean isOurs() {
    return isOurs;
  }

  public String json() {
    return schema.toString();
  }

  /** The record in single-object encoding, by Avro's rules for resolving schemas. */
  public byte[] unframe(byte[] framed) throws MalformedRecordException {
    if (isOurs) {
      return Frames.unframe(FINGERPRINT, framed);
    }
    BinaryDecoder decoder =
        DecoderFactory.get()
            .binaryDecoder(framed, Frames.HEADER_BYTES, framed.length - Frames.HEADER_BYTES, null);
    try {
      SampleChunk chunk = reader.read(null, decoder);
      if (!decoder.isEnd()) {
        throw new IOException("bytes are left over");
      }
      return WireCodec.SAMPLES.encode(chunk);
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw new MalformedRecordException(
          "with the schema id %d it is no SampleChunk: %s".formatted(Frames.idOf(framed), e));
    }
  }

  /**
   * For a record that may be of another schema. It is taken only if it reads to its last byte,
   * keeps to every limit, and names the subject that its key names.
   */
  public Optional<byte[]> unframeIfFitting(byte @Nullable [] key, byte[] framed) {
    try {
      byte[] plain = unframe(framed);
      String subject = ChunkDecoder.decode(plain).session().subject();
      return key == null || Arrays.equals(key, subject.getBytes(StandardCharsets.UTF_8))
          ? Optional.of(plain)
          : Optional.empty();
    } catch (MalformedRecordException e) {
      return Optional.empty();
    }
  }
}
