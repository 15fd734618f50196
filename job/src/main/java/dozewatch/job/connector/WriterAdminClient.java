package dozewatch.job.connector;

import dozewatch.kafka.KafkaAccess;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import org.apache.flink.util.function.SupplierWithException;
import org.apache.kafka.clients.admin.Admin;

/**
 * The connector's exactly-once writer opens an admin client as it starts, and never closes it (as
 * of 5.0.0). Each restart would leave a thread behind, which spins whenever Kafka is away.
 */
final class WriterAdminClient {
  private WriterAdminClient() {}

  /** Starts a writer, and closes the client that only its start needs. */
  static <W> W closedAfter(KafkaAccess kafka, SupplierWithException<W, IOException> start)
      throws IOException {
    // A writer that fails to start is out of reach, so an outage must show before it is made.
    awaitAnswer(kafka);
    W writer = start.get();
    try {
      Field field = writer.getClass().getDeclaredField("adminClient");
      field.setAccessible(true);
      if (field.get(writer) instanceof Admin admin) {
        admin.close(Duration.ZERO);
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("the Kafka connector's writer has changed", e);
    }
    return writer;
  }

  private static void awaitAnswer(KafkaAccess kafka) throws IOException {
    Admin admin = kafka.admin();
    try {
      admin.describeCluster().clusterId().get();
    } catch (ExecutionException e) {
      throw new IOException("no answer from Kafka", e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    } finally {
      admin.close(Duration.ZERO);
    }
  }
}
