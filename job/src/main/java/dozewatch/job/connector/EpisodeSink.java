package dozewatch.job.connector;

import dozewatch.job.state.Outgoing;
import dozewatch.kafka.KafkaAccess;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.Committer.CommitRequest;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.StatefulSinkWriter;
import org.apache.flink.api.connector.sink2.SupportsCommitter;
import org.apache.flink.api.connector.sink2.SupportsWriterState;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.SupportsPostCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Flink's exactly-once Kafka sink, able to resume from old state. A restore commits the stored
 * transactions again; once the brokers have forgotten one, Flink's own would fail for ever.
 */
record EpisodeSink<
        W,
        C,
        S extends
            Sink<Outgoing> & SupportsWriterState<Outgoing, W> & SupportsCommitter<C>
                & SupportsPostCommitTopology<C>>(
    S sink, KafkaAccess kafka)
    implements Sink<Outgoing>,
        SupportsWriterState<Outgoing, W>,
        SupportsCommitter<C>,
        SupportsPostCommitTopology<C> {
  private static final Logger LOG = LoggerFactory.getLogger(EpisodeSink.class);

  @Override
  public Committer<C> createCommitter(CommitterInitContext context) throws IOException {
    Committer<C> committer = sink.createCommitter(context);
    return new Committer<>() {
      @Override
      public void commit(Collection<CommitRequest<C>> requests)
          throws IOException, InterruptedException {
        committer.commit(requests.stream().<CommitRequest<C>>map(MayHaveExpired::new).toList());
      }

      @Override
      public void close() throws Exception {
        committer.close();
      }
    };
  }

  @Override
  public SinkWriter<Outgoing> createWriter(WriterInitContext context) throws IOException {
    return restoreWriter(context, List.of());
  }

  @Override
  public StatefulSinkWriter<Outgoing, W> restoreWriter(
      WriterInitContext context, Collection<W> state) throws IOException {
    awaitKafka();
    StatefulSinkWriter<Outgoing, W> writer = sink.restoreWriter(context, state);
    ConnectorInternals.closeAdminClientOf(writer);
    return writer;
  }

  /** A writer that fails to start cannot be closed, so an outage must show before it is made. */
  private void awaitKafka() throws IOException {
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

  @Override
  public SimpleVersionedSerializer<C> getCommittableSerializer() {
    return sink.getCommittableSerializer();
  }

  @Override
  public SimpleVersionedSerializer<W> getWriterStateSerializer() {
    return sink.getWriterStateSerializer();
  }

  @Override
  public void addPostCommitTopology(DataStream<CommittableMessage<C>> committer) {
    sink.addPostCommitTopology(committer);
  }

  /** Only a finished transaction expires, so nothing is left to do for it. */
  private record MayHaveExpired<C>(CommitRequest<C> request) implements CommitRequest<C> {
    @Override
    public void signalFailedWithUnknownReason(Throwable error) {
      if (ExceptionUtils.findThrowable(error, InvalidPidMappingException.class).isPresent()) {
        LOG.warn("Kafka no longer knows the transaction {}; going on without it", getCommittable());
        request.signalFailedWithKnownReason(error);
      } else {
        request.signalFailedWithUnknownReason(error);
      }
    }

    @Override
    public C getCommittable() {
      return request.getCommittable();
    }

    @Override
    public int getNumberOfRetries() {
      return request.getNumberOfRetries();
    }

    @Override
    public void signalFailedWithKnownReason(Throwable error) {
      request.signalFailedWithKnownReason(error);
    }

    @Override
    public void retryLater() {
      request.retryLater();
    }

    @Override
    public void updateAndRetryLater(C committable) {
      request.updateAndRetryLater(committable);
    }

    @Override
    public void signalAlreadyCommitted() {
      request.signalAlreadyCommitted();
    }
  }
}
