package dozewatch.embedded;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.AccessExecutionVertex;
import org.apache.flink.runtime.executiongraph.ErrorInfo;

/** Finds the failures that Flink answers with a restart, which it would only log. */
final class FailureWatch {
  private long seenMs;

  /** The newest failure since the last call. */
  Optional<Throwable> next(AccessExecutionGraph graph) {
    List<ErrorInfo> failures = new ArrayList<>();
    Optional.ofNullable(graph.getFailureInfo()).ifPresent(failures::add);
    for (AccessExecutionVertex task : graph.getAllExecutionVertices()) {
      task.getCurrentExecutionAttempt().getFailureInfo().ifPresent(failures::add);
      task.getExecutionHistory()
          .getHistoricalExecutions()
          .forEach(attempt -> attempt.getFailureInfo().ifPresent(failures::add));
    }
    Optional<ErrorInfo> newest =
        failures.stream()
            .filter(failure -> failure.getTimestamp() > seenMs)
            .max(Comparator.comparingLong(ErrorInfo::getTimestamp));
    newest.ifPresent(failure -> seenMs = failure.getTimestamp());
    return newest.map(
        failure -> failure.getException().deserializeError(FailureWatch.class.getClassLoader()));
  }
}
