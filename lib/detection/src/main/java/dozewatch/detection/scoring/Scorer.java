package dozewatch.detection.scoring;

import dozewatch.detection.signal.Strip;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.BiFunction;

/** Scores the windows of many drivers together. For one thread. */
public final class Scorer implements AutoCloseable {
  private static final float QUEUED = -1;
  private static final Task[] TASKS = Task.values();

  private final ModelLibrary library;
  private final Placement placement;
  private final IdentityHashMap<Model, Classifier> classifiers = new IdentityHashMap<>();
  private long windowsScored;

  public Scorer(ModelLibrary library, Placement placement) {
    this.library = library;
    this.placement = placement;
    for (Task task : TASKS) {
      fill(List.of(), task, library.fallback().model(task));
    }
  }

  /**
   * The results are in the order of {@code strips}. A still VEOG scores 0, and a screen's low guess
   * stands.
   */
  public List<ScoredStrip> score(List<Strip> strips) {
    List<ScoredStrip> scored = new ArrayList<>(strips.size());
    var groups = new IdentityHashMap<ModelSet, List<ScoredStrip>>(2);
    for (Strip strip : strips) {
      ModelSet models = library.forSubject(strip.session().subject());
      int hops = strip.hops();
      var blank =
          new ScoredStrip(
              strip, models.version(), new float[hops], new float[hops], new float[hops]);
      scored.add(blank);
      groups.computeIfAbsent(models, unused -> new ArrayList<>()).add(blank);
    }
    groups.forEach(
        (models, group) -> {
          for (Task task : TASKS) {
            fill(group, task, models.model(task));
          }
        });
    return scored;
  }

  public ModelLibrary library() {
    return library;
  }

  public long windowsScored() {
    return windowsScored;
  }

  private void fill(List<ScoredStrip> group, Task task, Model model) {
    for (ScoredStrip scored : group) {
      Strip.ChannelWindows channel = task.channel(scored.strip());
      float[] scores = scored.scores(task);
      for (int hop = 0; hop < scores.length; hop++) {
        scores[hop] = StillnessGate.passes(task, channel.samples(), channel.end(hop)) ? QUEUED : 0;
      }
    }
    Model.Screen screen = model.screen();
    if (screen != null) {
      run(group, task, screen.network(), Classifier::ofScreen, screen.below());
    }
    windowsScored += run(group, task, model, Classifier::new, Double.POSITIVE_INFINITY);
  }

  /**
   * Scores the queued windows, and returns how many they were. Those that reach {@code limit} stay
   * queued.
   */
  private int run(
      List<ScoredStrip> group,
      Task task,
      Model network,
      BiFunction<Model, Placement, Classifier> opener,
      double limit) {
    Classifier classifier =
        classifiers.computeIfAbsent(network, unopened -> opener.apply(unopened, placement));
    for (ScoredStrip scored : group) {
      Strip.ChannelWindows channel = task.channel(scored.strip());
      float[] scores = scored.scores(task);
      for (int hop = 0; hop < scores.length; hop++) {
        if (scores[hop] == QUEUED) {
          classifier.add(channel.samples(), channel.end(hop));
        }
      }
    }
    float[] probabilities = classifier.take();
    int next = 0;
    for (ScoredStrip scored : group) {
      float[] scores = scored.scores(task);
      for (int hop = 0; hop < scores.length; hop++) {
        if (scores[hop] == QUEUED) {
          float score = network.recentre(probabilities[next++]);
          scores[hop] = score < limit ? score : QUEUED;
        }
      }
    }
    return probabilities.length;
  }

  @Override
  public void close() {
    classifiers.values().forEach(Classifier::close);
    classifiers.clear();
  }
}
