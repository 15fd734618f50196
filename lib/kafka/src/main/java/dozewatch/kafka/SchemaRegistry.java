package dozewatch.kafka;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.WireCodec;
import java.io.Serializable;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.Schema;

/** The few calls of Confluent's REST API that we need. A refusal is a BadInputException. */
public record SchemaRegistry(RegistryConnection connection) implements Serializable {
  private static final int MAX_REFERENCE_DEPTH = 16;

  /** Returns the id of our schema for a topic. One that is there takes no right to write. */
  public int register(String topic, Schema schema) {
    // Only Java's generated classes need the property, and a registry would count it as a change.
    String text =
        schema
            .toString()
            .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"");
    JsonNode body = JsonNodeFactory.instance.objectNode().put("schema", text);
    String subject = subject(topic + "-value");
    JsonNode id =
        connection
            .call(subject, body)
            .or(() -> connection.call(subject + "/versions", body))
            .orElseThrow(connection::notARegistry)
            .path("id");
    if (!id.isInt()) {
      throw connection.notARegistry();
    }
    return id.intValue();
  }

  /**
   * As {@link #schemasOf}, with ours registered if there is none. Beside the producers' own it
   * would become the latest version, which some write with.
   */
  public Map<Integer, String> sampleSchemas(String topic) {
    Map<Integer, String> schemas = schemasOf(topic);
    Schema ours = WireCodec.SAMPLES.schema();
    return schemas.isEmpty() ? Map.of(register(topic, ours), ours.toString()) : schemas;
  }

  /** Every Avro schema that is registered for a topic's values, as JSON by its id. */
  public Map<Integer, String> schemasOf(String topic) {
    String versions = subject(topic + "-value") + "/versions";
    Map<Integer, String> schemas = new HashMap<>();
    for (JsonNode number : connection.call(versions, null).orElse(MissingNode.getInstance())) {
      JsonNode version = required(versions + "/" + number.asInt());
      try {
        schemas.put(version.path("id").asInt(), parse(version, new HashMap<>(), 0).toString());
      } catch (MalformedRecordException e) {
        // Its records become dead letters that say why.
      }
    }
    return schemas;
  }

  Schema schema(int id) throws MalformedRecordException {
    Optional<JsonNode> found = connection.call("/schemas/ids/" + id, null);
    if (found.isEmpty()) {
      throw new MalformedRecordException("the schema registry has no schema with the id " + id);
    }
    return parse(found.get(), new HashMap<>(), 0);
  }

  private Schema parse(JsonNode entry, Map<String, Schema> referenced, int depth)
      throws MalformedRecordException {
    String type = entry.path("schemaType").asText("AVRO");
    if (!type.equals("AVRO")) {
      throw new MalformedRecordException("its schema is of the type " + type + ", not AVRO");
    } else if (!entry.path("schema").isTextual()) {
      throw connection.notARegistry();
    }
    for (JsonNode reference : entry.path("references")) {
      String path =
          subject(reference.path("subject").asText())
              + "/versions/"
              + reference.path("version").asInt();
      if (depth < MAX_REFERENCE_DEPTH && !referenced.containsKey(path)) {
        referenced.put(path, parse(required(path), referenced, depth + 1));
      }
    }
    try {
      return new Schema.Parser().addTypes(referenced.values()).parse(entry.path("schema").asText());
    } catch (RuntimeException e) {
      throw new MalformedRecordException("its schema is not valid Avro: " + e.getMessage());
    }
  }

  private JsonNode required(String path) {
    return connection.call(path, null).orElseThrow(connection::notARegistry);
  }

  private static String subject(String name) {
    return "/subjects/" + URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20");
  }
}
