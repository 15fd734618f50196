package dozewatch.job.connector;

import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.OutputFormat;
import dozewatch.kafka.SchemaRegistry;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.util.EnumMap;
import java.util.Map;

/**
 * What the job learns from a schema registry before it starts, so that it can go on without one.
 *
 * @param ids of the topics whose values it frames
 * @param sampleSchemas what producers have registered, as JSON by id
 */
public record Registered(Map<Topic, Integer> ids, Map<Integer, String> sampleSchemas) {
  public static final Registered NOTHING = new Registered(Map.of(), Map.of());

  public static Registered of(KafkaAccess kafka, OutputFormat format) {
    return kafka.schemaRegistry().map(registry -> in(registry, kafka, format)).orElse(NOTHING);
  }

  private static Registered in(SchemaRegistry registry, KafkaAccess kafka, OutputFormat format) {
    Map<Topic, Integer> ids = new EnumMap<>(Topic.class);
    for (Topic topic : Topic.values()) {
      if (format == OutputFormat.AVRO && topic != Topic.SAMPLES && kafka.uses(topic)) {
        ids.put(topic, registry.register(kafka.topic(topic), WireCodec.of(topic).schema()));
      }
    }
    return new Registered(ids, registry.sampleSchemas(kafka.topic(Topic.SAMPLES)));
  }
}
