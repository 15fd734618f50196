package dozewatch.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.ClassSecurityValidator;

/** Avro single-object encoding: two marker bytes, the writer schema's fingerprint, the record. */
public final class WireCodec<T extends SpecificRecordBase> {
  private static final int HEADER_BYTES = 10;
  private static final int FRAME_BYTES = 5;
  private static final short MARKER = 0x01C3;

  static {
    // Avro instantiates only trusted classes. Doing it here covers task managers too.
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(),
            type -> type.getPackageName().equals(WireCodec.class.getPackageName())));
  }

  public static final WireCodec<SampleChunk> SAMPLES = new WireCodec<>(new SampleChunk());
  public static final WireCodec<AlertRecord> ALERTS = new WireCodec<>(new AlertRecord());
  public static final WireCodec<EpisodeRecord> EPISODES = new WireCodec<>(new EpisodeRecord());
  public static final WireCodec<StatusRecord> STATUS = new WireCodec<>(new StatusRecord());
  public static final WireCodec<LevelRecord> LEVELS = new WireCodec<>(new LevelRecord());
  public static final WireCodec<DeadLetter> DEAD_LETTERS = new WireCodec<>(new DeadLetter());
  public static final WireCodec<QuestionRecord> QUESTIONS = new WireCodec<>(new QuestionRecord());

  private final Schema schema;
  private final SpecificData model;
  private final byte[] header;
  private final SpecificDatumWriter<T> writer;
  private final SpecificDatumReader<T> ownReader;
  private final Map<Long, SpecificDatumReader<T>> readers = new HashMap<>();

  private WireCodec(T example) {
    this(example, List.of());
  }

  /** Also reads {@code earlier} schemas. The released ones are frozen, and have none. */
  WireCodec(T example, List<Schema> earlier) {
    schema = example.getSchema();
    model = example.getSpecificData();
    writer = new SpecificDatumWriter<>(schema, model);
    header =
        littleEndian(new byte[HEADER_BYTES]).putShort(MARKER).putLong(fingerprint(schema)).array();
    ownReader = new SpecificDatumReader<>(schema, schema, model);
    readers.put(fingerprint(schema), ownReader);
    earlier.forEach(this::accept);
  }

  public static WireCodec<?> of(Topic topic) {
    return switch (topic) {
      case SAMPLES -> SAMPLES;
      case ALERTS -> ALERTS;
      case EPISODES -> EPISODES;
      case STATUS -> STATUS;
      case VIGILANCE -> LEVELS;
      case DEAD_LETTERS -> DEAD_LETTERS;
      case QUESTIONS -> QUESTIONS;
    };
  }

  public Schema schema() {
    return schema;
  }

  public byte[] encode(T record) {
    var bytes = new ByteArrayOutputStream(256);
    bytes.writeBytes(header);
    try {
      BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
      writer.write(record, encoder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public T decode(byte[] value) throws MalformedRecordException {
    if (value.length < HEADER_BYTES || littleEndian(value).getShort() != MARKER) {
      throw new MalformedRecordException("not in Avro single-object encoding");
    }
    long fingerprint = littleEndian(value).getLong(2);
    SpecificDatumReader<T> reader = readers.get(fingerprint);
    if (reader == null) {
      throw new MalformedRecordException(
          "unknown schema (fingerprint %016x); expected %s"
              .formatted(fingerprint, schema.getName()));
    }
    return read(reader, value, HEADER_BYTES);
  }

  private T read(SpecificDatumReader<T> reader, byte[] value, int from)
      throws MalformedRecordException {
    // A fresh decoder, so that a broken record leaves nothing behind for the next.
    BinaryDecoder decoder =
        DecoderFactory.get().binaryDecoder(value, from, value.length - from, null);
    try {
      T record = reader.read(null, decoder);
      if (!decoder.isEnd()) {
        throw new MalformedRecordException("bytes left over after the " + schema.getName());
      }
      return record;
    } catch (IOException | RuntimeException e) {
      throw new MalformedRecordException("a cut-off or corrupt " + schema.getName() + ": " + e);
    }
  }

  /**
   * The subject of a {@link SampleChunk} in either form, without decoding the rest. Empty when
   * there is none.
   */
  public static String peekSubject(byte[] value) {
    if (PlainJson.isJson(value)) {
      return PlainJson.peekSubject(value);
    }
    int at = HEADER_BYTES;
    int zigzag = 0;
    for (int shift = 0; shift <= 14 && at < value.length; shift += 7) {
      byte next = value[at++];
      zigzag |= (next & 0x7F) << shift;
      if (next >= 0) {
        boolean fits = zigzag % 2 == 0 && zigzag / 2 <= value.length - at;
        return fits ? new String(value, at, zigzag / 2, StandardCharsets.UTF_8) : "";
      }
    }
    return "";
  }

  /**
   * Reads every form that the job writes: Avro, {@link PlainJson}, or Avro in a schema registry's
   * framing. That needs no registry, since a result topic has one writer and a frozen schema. It
   * does not hold for the samples of a producer with a schema of its own.
   */
  public T decodeAnyFormat(byte[] value) throws MalformedRecordException {
    if (PlainJson.isJson(value)) {
      @SuppressWarnings("unchecked") // The schema is that of T.
      T record = (T) PlainJson.parse(value, schema, model);
      return record;
    }
    return value.length >= FRAME_BYTES && value[0] == 0
        ? read(ownReader, value, FRAME_BYTES)
        : decode(value);
  }

  private void accept(Schema written) {
    readers.put(fingerprint(written), new SpecificDatumReader<>(written, schema, model));
  }

  private static long fingerprint(Schema schema) {
    return SchemaNormalization.parsingFingerprint64(schema);
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
