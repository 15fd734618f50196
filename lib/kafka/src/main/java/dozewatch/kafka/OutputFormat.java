package dozewatch.kafka;

import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.Episode;
import dozewatch.detection.episode.Finding;
import dozewatch.detection.episode.Question;
import dozewatch.detection.episode.Status;
import dozewatch.schemas.PlainJson;
import dozewatch.schemas.WireCodec;
import java.nio.charset.StandardCharsets;
import org.apache.avro.specific.SpecificRecordBase;

/** How the result topics' values are encoded. */
public enum OutputFormat {
  AVRO,
  JSON;

  public byte[] encode(Finding finding) {
    if (finding instanceof Status status) {
      return encode(WireCodec.STATUS, Records.of(status));
    } else if (finding instanceof Alert alert) {
      return encode(WireCodec.ALERTS, Records.of(alert));
    } else if (finding instanceof Question question) {
      return encode(WireCodec.QUESTIONS, Records.of(question));
    }
    return encode(WireCodec.EPISODES, Records.of((Episode) finding));
  }

  public <T extends SpecificRecordBase> byte[] encode(WireCodec<T> codec, T record) {
    return this == AVRO
        ? codec.encode(record)
        : PlainJson.of(record).toString().getBytes(StandardCharsets.UTF_8);
  }
}
