package dozewatch.detection.episode;

import static dozewatch.detection.signal.Strip.hopsIn;

import dozewatch.detection.Floats;
import dozewatch.detection.Policy;
import dozewatch.detection.Stored;
import dozewatch.detection.scoring.Task;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The last few peaks of one edge model's scores. A peak counts while it is still rising. */
final class RecentEdges {
  /** The models' scores saturate, so that more than this says no more. */
  private static final float MAX_ODDS = 4;

  static final float CLEAR_ODDS = Policy.SURE_RISE_ODDS / 2;

  private static final int KEPT = 8;

  private final Task task;
  private final Deque<Edge> edges = new ArrayDeque<>(KEPT);

  RecentEdges(Task task) {
    this.task = task;
  }

  void addScore(long hop, float score) {
    if (score >= Policy.WEAKEST_EDGE_SCORE) {
      add(new Edge(hop - task.lagHops(), Floats.odds(score)));
    }
  }

  void add(Edge edge) {
    Edge last = edges.peekLast();
    if (last != null && edge.hop() - last.hop() <= hopsIn(Policy.SAME_EDGE_S)) {
      if (last.odds() >= edge.odds()) {
        return;
      }
      edges.removeLast();
    } else if (edges.size() == KEPT) {
      edges.removeFirst();
    }
    edges.add(edge);
  }

  /**
   * The likeliest edge from {@code fromHop} on, if any is likely enough.
   *
   * @param misfit the evidence against an edge, for lying where it does
   */
  @Nullable Edge best(long fromHop, ToDoubleFunction<Edge> misfit) {
    if (edges.isEmpty() || edges.getLast().hop() < fromHop) {
      return null;
    }
    Edge best = null;
    double bestFit = Policy.WORST_FIT_ODDS;
    for (Edge edge : edges) {
      double fit = Math.min(edge.odds(), MAX_ODDS) - misfit.applyAsDouble(edge);
      if (edge.hop() >= fromHop && fit > bestFit) {
        best = edge;
        bestFit = fit;
      }
    }
    return best;
  }

  boolean hasClear(long fromHop, long toHop) {
    for (Edge edge : edges) {
      if (edge.hop() >= fromHop && edge.hop() < toHop && edge.odds() > CLEAR_ODDS) {
        return true;
      }
    }
    return false;
  }

  void store(Stored stored) {
    stored.all(
        edges,
        stored.asByte(edges.size()),
        (edge, out) -> {
          out.writeLong(edge.hop());
          out.writeFloat(edge.odds());
        },
        in -> new Edge(in.readLong(), in.readFloat()));
  }
}
