package dozewatch.replay;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.SamplePublisher;
import java.util.Optional;
import java.util.function.Consumer;

/** Publishes each chunk as its own driver, or as several: SUBJECT-1 to SUBJECT-N. */
public final class FleetPublisher implements AutoCloseable {
  private final SamplePublisher publisher;
  private final Optional<FlowControl> flow;
  private final int drivers;

  /** Up to real time a replay stands in for live vehicles; any faster, it gives way to them. */
  public FleetPublisher(KafkaAccess kafka, int drivers, double speed, Consumer<String> notices)
      throws InterruptedException {
    flow = speed > 1 ? FlowControl.open(kafka, notices) : Optional.empty();
    publisher = new SamplePublisher(kafka);
    this.drivers = drivers;
  }

  public void publish(Chunk chunk) {
    Session session = chunk.session();
    for (int driver = 1; driver <= drivers; driver++) {
      Chunk own =
          drivers == 1 ? chunk : chunk.in(session.forSubject(session.subject() + "-" + driver));
      flow.ifPresent(control -> control.admit(own));
      publisher.publish(own);
    }
  }

  @Override
  public void close() {
    flow.ifPresent(FlowControl::close);
    publisher.close();
  }
}
