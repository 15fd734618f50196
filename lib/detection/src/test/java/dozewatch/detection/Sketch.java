package dozewatch.detection;

import dozewatch.detection.episode.Finding;
import dozewatch.detection.pipeline.Detector;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.Placement;
import dozewatch.detection.scoring.Scorer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntSupplier;

/** A simulated recording that a test draws event by event. */
public final class Sketch {
  public static final Scorer SCORER = new Scorer(ModelLibrary.shipped(), Placement.CPU);

  public final Session session;
  public final float[] veog;
  public final float[] eeg;

  public Sketch(double seconds, double rateHz) {
    this(new Random(1), (int) (seconds * rateHz), rateHz);
  }

  private Sketch(Random random, int samples, double rateHz) {
    this(noise(random, samples, rateHz), noise(random, samples, rateHz), rateHz);
  }

  /** To draw on, or cut, a real recording. */
  public Sketch(float[] veog, float[] eeg, double rateHz) {
    session = new Session("anna", "drive", 1_700_000_000_000L, rateHz, true);
    this.veog = veog;
    this.eeg = eeg;
  }

  public Sketch doze(double sd, double sa, double ea, double ed) {
    return closed(sd, ed).alpha(sa, ea);
  }

  public Sketch closed(double sd, double ed) {
    return add(veog, t -> 400 * (step((t - sd - 0.1) / 0.05) - step((t - ed + 0.05) / 0.035)));
  }

  public Sketch alpha(double sa, double ea) {
    return add(eeg, t -> t < sa || t > ea ? 0 : 35 * Math.sin(2 * Math.PI * 10 * (t - sa)));
  }

  public Sketch blink(double at) {
    return add(veog, t -> 350 * Math.exp(-Math.pow((t - at) / 0.08, 2)));
  }

  /** Every three seconds. */
  public Sketch blinking(double fromS, double toS) {
    for (double at = fromS; at < toS; at += 3) {
      blink(at);
    }
    return this;
  }

  public Sketch add(float[] channel, DoubleUnaryOperator shape) {
    for (int i = 0; i < channel.length; i++) {
      channel[i] += (float) shape.applyAsDouble(i / session.rateHz());
    }
    return this;
  }

  public Sketch set(float[] channel, double fromS, double toS, DoubleUnaryOperator shape) {
    for (int i = (int) (fromS * session.rateHz()); i < toS * session.rateHz(); i++) {
      channel[i] = (float) shape.applyAsDouble(i / session.rateHz());
    }
    return this;
  }

  /** In 100 ms chunks. */
  public List<Chunk> chunks() {
    return chunks(() -> (int) (session.rateHz() / 10));
  }

  /** Less those that start between each pair of times. */
  public List<Chunk> chunksWithout(double... gapsS) {
    List<Chunk> chunks = chunks();
    for (int i = 0; i < gapsS.length; i += 2) {
      double from = gapsS[i] * session.rateHz();
      double to = gapsS[i + 1] * session.rateHz();
      chunks.removeIf(chunk -> chunk.firstSample() >= from && chunk.firstSample() < to);
    }
    return chunks;
  }

  public List<Chunk> chunks(IntSupplier sizes) {
    List<Chunk> chunks = new ArrayList<>();
    for (int from = 0, to; from < veog.length; from = to) {
      to = Math.min(veog.length, from + sizes.getAsInt());
      chunks.add(
          new Chunk(
              session,
              from,
              Arrays.copyOfRange(veog, from, to),
              Arrays.copyOfRange(eeg, from, to),
              to == veog.length));
    }
    return chunks;
  }

  /** With the channel ANSWER, on which the key is down for one sample at each of these times. */
  public static List<Chunk> withKey(List<Chunk> chunks, double... pressesS) {
    List<Chunk> asked = new ArrayList<>();
    for (Chunk chunk : chunks) {
      float[] key = new float[chunk.length()];
      for (double pressS : pressesS) {
        long at = Math.round(pressS * chunk.session().rateHz()) - chunk.firstSample();
        if (at >= 0 && at < key.length) {
          key[(int) at] = 1;
        }
      }
      asked.add(chunk.with(Map.of("ANSWER", key)));
    }
    return asked;
  }

  public <T extends Finding> List<T> find(Class<T> type) {
    return find(type, chunks());
  }

  public static <T extends Finding> List<T> find(Class<T> type, List<Chunk> chunks) {
    List<Finding> findings = new ArrayList<>();
    chunks.forEach(new Detector(chunks.get(0).session(), SCORER, findings::add)::accept);
    return findings.stream().filter(type::isInstance).map(type::cast).toList();
  }

  public static double step(double x) {
    return 1 / (1 + Math.exp(-x));
  }

  private static float[] noise(Random random, int samples, double rateHz) {
    float[] noise = new float[samples];
    double memory = Math.exp(-20 / rateHz);
    for (int i = 1; i < samples; i++) {
      noise[i] =
          (float)
              (memory * noise[i - 1] + 7 * Math.sqrt(1 - memory * memory) * random.nextGaussian());
    }
    return noise;
  }
}
