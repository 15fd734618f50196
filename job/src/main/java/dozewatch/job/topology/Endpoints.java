package dozewatch.job.topology;

import dozewatch.job.session.ReadProgress;
import dozewatch.job.state.Envelope;
import dozewatch.job.state.Outgoing;
import dozewatch.schemas.Topic;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.source.Source;

/** Where the job reads and writes. */
public interface Endpoints {
  String samplesTopic();

  Source<Envelope, ?, ?> samples();

  ReadProgress.Opener readProgress();

  Sink<Outgoing> sink(Topic topic);
}
