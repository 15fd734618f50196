package dozewatch.kafka;

import dozewatch.schemas.PlainJson;
import dozewatch.schemas.WireCodec;
import java.nio.charset.StandardCharsets;
import org.apache.avro.specific.SpecificRecordBase;

/** How the result topics' values are encoded. */
public enum OutputFormat {
  AVRO,
  JSON;

  public <T extends SpecificRecordBase> byte[] encode(WireCodec<T> codec, T record) {
    return this == AVRO
        ? codec.encode(record)
        : PlainJson.of(record).toString().getBytes(StandardCharsets.UTF_8);
  }
}
