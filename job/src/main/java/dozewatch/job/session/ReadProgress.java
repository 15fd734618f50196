package dozewatch.job.session;

import java.io.Serializable;

/**
 * What the job knows about its own reading. Hearing nothing from a driver means silence only if the
 * brokers were up and the job has worked through all that they held.
 */
public interface ReadProgress extends AutoCloseable {
  /** For how long after {@code sinceMs} the partition is known to have been reachable and read. */
  long provenMs(int partition, long sinceMs);

  /** The age of the oldest record that no checkpoint covers yet. */
  long lagMs();

  @Override
  default void close() {}

  /** Opens one on a task manager. */
  interface Opener extends Serializable {
    ReadProgress open();
  }
}
