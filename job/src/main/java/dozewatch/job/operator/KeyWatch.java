package dozewatch.job.operator;

import com.fasterxml.jackson.databind.node.TextNode;
import dozewatch.job.state.Envelope;
import dozewatch.job.state.OpenSession;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells of chunks that Kafka cannot keep in order, since their key does not pin them to a
 * partition.
 */
final class KeyWatch {
  private static final Logger LOG = LoggerFactory.getLogger(KeyWatch.class);
  private static final long WARN_EVERY_MS = 60_000;

  private final Counter unkeyed;
  private final Counter scattered;
  private long quietUntilMs;

  KeyWatch(MetricGroup metrics) {
    unkeyed = metrics.counter("unkeyed");
    scattered = metrics.counter("scattered");
  }

  void check(Envelope envelope, OpenSession session, long nowMs) {
    if (envelope.key() == null) {
      unkeyed.inc();
      warn(envelope, "have no key", nowMs);
    } else if (session.hasMovedTo(envelope.partition())) {
      scattered.inc();
      warn(envelope, "have changed partition", nowMs);
    }
  }

  private void warn(Envelope envelope, String fault, long nowMs) {
    if (nowMs >= quietUntilMs) {
      quietUntilMs = nowMs + WARN_EVERY_MS;
      // As JSON, so that a name cannot forge a line of the log.
      LOG.warn(
          "The chunks of {} {}, so they can arrive out of order and dozes can be missed. Use the"
              + " subject as the Kafka key.",
          new TextNode(envelope.subject()),
          fault);
    }
  }
}
