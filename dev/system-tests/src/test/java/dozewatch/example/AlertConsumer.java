package dozewatch.example;

import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.WireCodec;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

public final class AlertConsumer {
  private AlertConsumer() {}

  /** Hands over each live alert once, for as long as the handler returns true. */
  public static void follow(String servers, Predicate<AlertRecord> handler)
      throws MalformedRecordException {
    Map<String, Object> config =
        Map.of("bootstrap.servers", servers, "group.id", "cab", "auto.offset.reset", "earliest");
    var bytes = new ByteArrayDeserializer();
    Set<List<Object>> seen = new HashSet<>(); // In a service, let these expire.
    try (var consumer = new KafkaConsumer<>(config, bytes, bytes)) {
      consumer.subscribe(List.of("dozewatch.alerts"));
      while (true) {
        for (var record : consumer.poll(Duration.ofMillis(100))) {
          AlertRecord alert = WireCodec.ALERTS.decodeAnyFormat(record.value());
          // A session's name can be used again, and the ids then come again too.
          boolean isNew = seen.add(List.of(alert.getId(), alert.getSessionStart()));
          if (isNew && !alert.getReplay() && !handler.test(alert)) {
            return;
          }
        }
      }
    }
  }
}
