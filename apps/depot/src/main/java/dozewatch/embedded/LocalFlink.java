package dozewatch.embedded;

import static dozewatch.embedded.EmbeddedKafka.LOOPBACK;

import dozewatch.job.topology.DozeJob;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.checkpoint.CheckpointStatsSnapshot;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.AccessExecutionVertex;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;

/** One job on a Flink MiniCluster that listens on loopback only. */
public final class LocalFlink implements AutoCloseable {
  public static final int DEFAULT_PARALLELISM = Runtime.getRuntime().availableProcessors();

  private final MiniCluster cluster;
  private final JobID job;
  private final CompletableFuture<JobResult> result;
  private final FailureWatch failures = new FailureWatch();

  public static Configuration configuration(Path scratch, int parallelism) {
    var config = new Configuration();
    config.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
    config.set(CoreOptions.TMP_DIRS, scratch.toString());
    config.set(WebOptions.TMP_DIR, scratch.toString());
    config.set(
        CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file:" + scratch.resolve("checkpoints"));
    config.set(RestOptions.ADDRESS, LOOPBACK);
    config.set(RestOptions.BIND_ADDRESS, LOOPBACK);
    config.set(RestOptions.BIND_PORT, "0");
    config.set(JobManagerOptions.BIND_HOST, LOOPBACK);
    config.set(TaskManagerOptions.BIND_HOST, LOOPBACK);
    config.set(TaskManagerOptions.HOST, LOOPBACK);
    config.set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay");
    return config;
  }

  /** For a run that someone is waiting on: a failure should end it, not be retried for ever. */
  public static Configuration withoutRestarts(Path scratch, int parallelism) {
    return configuration(scratch, parallelism).set(RestartStrategyOptions.RESTART_STRATEGY, "none");
  }

  public LocalFlink(Configuration config, Consumer<StreamExecutionEnvironment> topology)
      throws Exception {
    var env = new StreamExecutionEnvironment(config);
    topology.accept(env);
    StreamGraph graph = env.getStreamGraph();
    graph.setJobName(DozeJob.NAME);
    JobGraph jobGraph = graph.getJobGraph();
    cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(config)
                .setCommonBindAddress(LOOPBACK)
                .setNumSlotsPerTaskManager(
                    config.get(CoreOptions.DEFAULT_PARALLELISM)
                        * jobGraph.getSlotSharingGroups().size())
                .build());
    try {
      cluster.start();
      job = cluster.submitJob(jobGraph).get().getJobID();
    } catch (Exception e) {
      cluster.close();
      throw e;
    }
    result = cluster.requestJobResult(job);
  }

  /** Returns once every task is at work. */
  public void awaitRunning() throws Exception {
    awaitRunning(failure -> {});
  }

  public void awaitRunning(Consumer<Throwable> onRestart) throws Exception {
    while (!isRunning(onRestart)) {
      Thread.sleep(100);
    }
  }

  /** As {@link #await}, for a job that restarts after a failure. */
  public void follow(Consumer<Throwable> onRestart) throws Exception {
    while (true) {
      isRunning(onRestart);
      Thread.sleep(1000);
    }
  }

  /** Whether every task is at work. Throws if the job has stopped for good. */
  public boolean isRunning(Consumer<Throwable> onRestart) throws Exception {
    throwIfStopped();
    AccessExecutionGraph graph = cluster.getArchivedExecutionGraph(job).get();
    if (graph.getState() != JobStatus.FAILING && !graph.getState().isTerminalState()) {
      failures.next(graph).ifPresent(onRestart);
    }
    for (AccessExecutionVertex task : graph.getAllExecutionVertices()) {
      if (task.getExecutionState() != ExecutionState.RUNNING) {
        return false;
      }
    }
    return graph.getState() == JobStatus.RUNNING;
  }

  /** Waits for the end of a bounded job, and meanwhile tells how an accumulator of it stands. */
  public void finish(String accumulator, DoubleConsumer progress) throws Exception {
    while (true) {
      try {
        result.get(1, TimeUnit.SECONDS).toJobExecutionResult(LocalFlink.class.getClassLoader());
        return;
      } catch (TimeoutException e) {
        Stream.of(cluster.getArchivedExecutionGraph(job).get().getAccumulatorResultsStringified())
            .filter(found -> found.getName().equals(accumulator))
            .forEach(found -> progress.accept(Double.parseDouble(found.getValue())));
      }
    }
  }

  /** Takes one now, and waits for it. */
  public void checkpoint() throws Exception {
    cluster.triggerCheckpoint(job).get();
  }

  public CheckpointStatsSnapshot checkpoints() throws Exception {
    return Objects.requireNonNull(
        cluster.getArchivedExecutionGraph(job).get().getCheckpointStatsSnapshot());
  }

  /** Returns the savepoint's location. */
  public String stopWithSavepoint(Path folder) throws Exception {
    return cluster
        .stopWithSavepoint(job, "file:" + folder, false, SavepointFormatType.CANONICAL)
        .get();
  }

  public void throwIfStopped() throws Exception {
    if (result.isDone()) {
      await();
    }
  }

  /** A streaming job stops only by failing or by being stopped, so this always throws. */
  public void await() throws Exception {
    result.get().toJobExecutionResult(LocalFlink.class.getClassLoader());
    throw new IllegalStateException("the job has stopped");
  }

  @Override
  public void close() throws Exception {
    try (cluster) {
      if (!result.isDone()) {
        // It cannot be cancelled if it has just ended by itself.
        cluster
            .cancelJob(job)
            .handle((done, error) -> job)
            .thenCompose(unused -> result)
            .get(20, TimeUnit.SECONDS);
      }
    }
  }
}
