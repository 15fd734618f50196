package dozewatch.replay;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.SamplePublisher;
import dozewatch.schemas.Topic;

/** Publishes each chunk as its own driver, or as several: SUBJECT-1 to SUBJECT-N. */
public final class FleetPublisher implements AutoCloseable {
  private final SamplePublisher publisher;
  private final int drivers;

  public FleetPublisher(KafkaAccess kafka, int drivers) {
    publisher = new SamplePublisher(kafka.properties(), kafka.topic(Topic.SAMPLES));
    this.drivers = drivers;
  }

  public void publish(Chunk chunk) {
    Session session = chunk.session();
    for (int driver = 1; driver <= drivers; driver++) {
      publisher.publish(
          drivers == 1 ? chunk : chunk.in(session.forSubject(session.subject() + "-" + driver)));
    }
  }

  @Override
  public void close() {
    publisher.close();
  }
}
