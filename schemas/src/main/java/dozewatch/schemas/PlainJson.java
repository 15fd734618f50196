package dozewatch.schemas;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificData;
import org.jspecify.annotations.Nullable;

/**
 * Records as the JSON that people expect. Avro's own JSON wraps unions and spells bytes as Latin-1;
 * here a union is its value, a time is ISO 8601 and bytes are Base64.
 */
public final class PlainJson {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS) // Python writes NaN.
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private PlainJson() {}

  public static ObjectNode of(IndexedRecord record) {
    ObjectNode node = NODES.objectNode();
    for (Schema.Field field : record.getSchema().getFields()) {
      node.set(field.name(), toNode(record.get(field.pos())));
    }
    return node;
  }

  private static JsonNode toNode(@Nullable Object value) {
    if (value == null) {
      return NODES.nullNode();
    } else if (value instanceof IndexedRecord record) {
      return of(record);
    } else if (value instanceof List<?> items) {
      ArrayNode array = NODES.arrayNode();
      items.forEach(item -> array.add(toNode(item)));
      return array;
    } else if (value instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.duplicate().get(bytes);
      return NODES.binaryNode(bytes);
    } else if (value instanceof Double number) {
      return NODES.numberNode(number);
    } else if (value instanceof Number number) {
      return NODES.numberNode(number.longValue());
    } else if (value instanceof Boolean flag) {
      return NODES.booleanNode(flag);
    }
    return NODES.textNode(value.toString());
  }

  /** Whether a value is an object, perhaps behind white space or a byte order mark. */
  static boolean isJson(byte[] value) {
    int at = value.length > 3 && value[0] == (byte) 0xEF && value[1] == (byte) 0xBB ? 3 : 0;
    while (at < value.length && Character.isWhitespace(value[at])) {
      at++;
    }
    return at < value.length && value[at] == '{';
  }

  /** Reads no further than that field. Empty when there is none. */
  static String peekSubject(byte[] json) {
    try (JsonParser parser = MAPPER.createParser(json)) {
      parser.nextToken();
      for (String field; (field = parser.nextFieldName()) != null; parser.skipChildren()) {
        if (parser.nextToken() == JsonToken.VALUE_STRING && field.equals("subject")) {
          return parser.getText();
        }
      }
      return "";
    } catch (IOException e) {
      return "";
    }
  }

  static IndexedRecord parse(byte[] json, Schema schema, SpecificData model)
      throws MalformedRecordException {
    try {
      return toRecord(MAPPER.readTree(json), schema, model);
    } catch (IOException | RuntimeException e) {
      throw new MalformedRecordException("not a JSON " + schema.getName() + ": " + e.getMessage());
    }
  }

  private static IndexedRecord toRecord(JsonNode node, Schema schema, SpecificData model)
      throws IOException {
    var record = (IndexedRecord) model.newRecord(null, schema);
    for (Schema.Field field : schema.getFields()) {
      JsonNode value = node.get(field.name());
      try {
        expect(value != null || field.hasDefaultValue(), "is missing");
        record.put(
            field.pos(),
            value == null ? model.getDefaultValue(field) : toValue(value, field.schema(), model));
      } catch (IOException | DateTimeParseException e) {
        throw new IOException(field.name() + ": " + e.getMessage(), e);
      }
    }
    return record;
  }

  private static @Nullable Object toValue(JsonNode node, Schema schema, SpecificData model)
      throws IOException {
    // Jackson would make 0 of a text, and "null" of nothing.
    switch (schema.getType()) {
      case RECORD -> expect(node.isObject(), "must be an object");
      case ARRAY -> expect(node.isArray(), "must be an array");
      case STRING, ENUM -> expect(node.isTextual(), "must be a string");
      case BYTES ->
          expect(node.isTextual() || node.isArray(), "must be an array of numbers, or Base64");
      case INT, LONG ->
          expect(
              node.canConvertToExactIntegral()
                  || (node.isTextual() && schema.getLogicalType() != null),
              "must be a whole number");
      case DOUBLE ->
          expect(node.isNumber() || node.asText().matches("NaN|-?Infinity"), "must be a number");
      case BOOLEAN -> expect(node.isBoolean(), "must be true or false");
      default -> {}
    }
    return switch (schema.getType()) {
      case UNION -> node.isNull() ? null : toValue(node, schema.getTypes().get(1), model);
      case RECORD -> toRecord(node, schema, model);
      case ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        for (JsonNode item : node) {
          items.add(toValue(item, schema.getElementType(), model));
        }
        yield items;
      }
      case ENUM ->
          model.createEnum(
              schema.hasEnumSymbol(node.asText()) ? node.asText() : schema.getEnumDefault(),
              schema);
      case BYTES -> node.isArray() ? samples(node) : ByteBuffer.wrap(node.binaryValue());
      case LONG ->
          schema.getLogicalType() == null
              ? MAPPER.treeToValue(node, Long.class)
              : node.isTextual()
                  ? Instant.parse(node.asText())
                  : Instant.ofEpochMilli(MAPPER.treeToValue(node, Long.class));
      case INT -> MAPPER.treeToValue(node, Integer.class);
      case DOUBLE -> MAPPER.treeToValue(node, Double.class);
      case BOOLEAN -> MAPPER.treeToValue(node, Boolean.class);
      default -> node.asText();
    };
  }

  private static ByteBuffer samples(JsonNode numbers) throws IOException {
    float[] microvolts = new float[numbers.size()];
    for (int i = 0; i < microvolts.length; i++) {
      JsonNode number = numbers.get(i);
      expect(
          number.isNumber() || number.isNull(), "must hold numbers, and null where one is missing");
      microvolts[i] = number.isNull() ? Float.NaN : number.floatValue();
    }
    return Samples.channel("", microvolts).getSamples();
  }

  private static void expect(boolean holds, String otherwise) throws IOException {
    if (!holds) {
      throw new IOException(otherwise);
    }
  }
}
