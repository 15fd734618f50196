package dozewatch.bench;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** What has been measured, in the order in which it is printed. */
public record Figures(ObjectNode json) {
  public Figures() {
    this(JsonNodeFactory.instance.objectNode());
  }

  Figures put(String key, long count) {
    json.put(key, count);
    return this;
  }

  /** To two decimals, or null where there was nothing to measure. */
  Figures put(String key, double value) {
    json.put(key, Double.isFinite(value) ? Double.valueOf(Math.round(value * 100) / 100.0) : null);
    return this;
  }
}
