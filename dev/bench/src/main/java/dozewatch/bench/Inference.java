package dozewatch.bench;

import dozewatch.detection.ModelFolder;
import dozewatch.detection.scoring.Classifier;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.ModelSet;
import dozewatch.detection.scoring.Placement;
import dozewatch.detection.scoring.Task;
import dozewatch.detection.signal.Resampler;
import dozewatch.detection.signal.Strip;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;

/** Driver-seconds per second of nothing but the three models on every window, on every core. */
public final class Inference {
  private static final double SECONDS = 4;

  private Inference() {}

  public static void measure(Workload workload, Figures figures) throws Exception {
    figures.put("inference_only", speed(ModelLibrary.shipped().fallback(), 256, workload));
    // The paper's smallest network, untrained: weights do not change the time.
    ModelSet reference = ModelSet.read(ModelFolder.inJar(Inference.class, "/dozewatch/reference"));
    figures.put("reference", speed(reference, 4, workload));
  }

  private static double speed(ModelSet models, int batch, Workload workload) throws Exception {
    float[] signal = Resampler.from(1000).resample(workload.loops().get(0).veog());
    int cores = Runtime.getRuntime().availableProcessors();
    Callable<Double> oneCore = () -> onOneCore(models, batch, signal);
    var pool = Executors.newFixedThreadPool(cores);
    try {
      double total = 0;
      for (Future<Double> core : pool.invokeAll(Collections.nCopies(cores, oneCore))) {
        total += core.get();
      }
      return total;
    } finally {
      pool.shutdown();
    }
  }

  private static double onOneCore(ModelSet models, int batch, float[] signal) {
    List<Classifier> classifiers =
        Stream.of(Task.values())
            .map(task -> new Classifier(models.model(task), Placement.CPU))
            .toList();
    try {
      long startNs = System.nanoTime();
      long hops = 0;
      for (; (double) (System.nanoTime() - startNs) < SECONDS * 1e9; hops += batch) {
        for (Classifier classifier : classifiers) {
          for (long hop = hops; hop < hops + batch; hop++) {
            classifier.add(
                signal,
                Strip.WINDOW_SAMPLES
                    + (int) (hop * Strip.HOP_SAMPLES % (signal.length - Strip.WINDOW_SAMPLES)));
          }
          classifier.take();
        }
      }
      return Strip.seconds(hops) * 1e9 / (double) (System.nanoTime() - startNs);
    } finally {
      classifiers.forEach(Classifier::close);
    }
  }
}
