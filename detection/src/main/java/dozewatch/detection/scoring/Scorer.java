package dozewatch.detection.scoring;

import dozewatch.detection.signal.Strip;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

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
      classifier(library.fallback().model(task));
    }
  }

  /** The results are in the order of {@code strips}. A still VEOG scores 0 without a model. */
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
    Classifier classifier = classifier(model);
    for (ScoredStrip scored : group) {
      Strip.Lane lane = task.lane(scored.strip());
      for (int hop = 0; hop < scored.strip().hops(); hop++) {
        if (StillnessGate.passes(task, lane.samples(), lane.end(hop))) {
          classifier.add(lane.samples(), lane.end(hop));
          scored.scores(task)[hop] = QUEUED;
        }
      }
    }
    float[] probabilities = classifier.take();
    windowsScored += probabilities.length;
    int next = 0;
    for (ScoredStrip scored : group) {
      float[] scores = scored.scores(task);
      for (int hop = 0; hop < scores.length; hop++) {
        if (scores[hop] == QUEUED) {
          scores[hop] = model.recentre(probabilities[next++]);
        }
      }
    }
  }

  private Classifier classifier(Model model) {
    return classifiers.computeIfAbsent(model, unopened -> new Classifier(unopened, placement));
  }

  @Override
  public void close() {
    classifiers.values().forEach(Classifier::close);
    classifiers.clear();
  }
}
