package dozewatch.detection.scoring;

import dozewatch.detection.Floats;
import dozewatch.detection.eyes.EdgeScore;
import dozewatch.detection.eyes.HopScores;
import dozewatch.detection.signal.Strip;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** A score per hop and model, from 0 to 1, with the model's threshold at one half. */
public record ScoredStrip(
    Strip strip, String modelVersion, float[] alpha, float[] rising, float[] falling) {

  public float[] scores(Task task) {
    return switch (task) {
      case ALPHA -> alpha;
      case RISING -> rising;
      case FALLING -> falling;
    };
  }

  /** The scores at the {@code hop}-th hop of this strip. */
  public HopScores at(int hop) {
    return new HopScores(alpha[hop], edge(Task.RISING, hop), edge(Task.FALLING, hop));
  }

  private EdgeScore edge(Task task, int hop) {
    float score = scores(task)[hop];
    Strip.ChannelWindows veog = strip.veog();
    return new EdgeScore(
        score, score == 0 ? 0 : StillnessGate.height(task, veog.samples(), veog.end(hop)));
  }

  public void writeTo(DataOutput out) throws IOException {
    strip.writeTo(out);
    out.writeUTF(modelVersion);
    Floats.write(out, alpha);
    Floats.write(out, rising);
    Floats.write(out, falling);
  }

  public static ScoredStrip readFrom(DataInput in) throws IOException {
    return new ScoredStrip(
        Strip.readFrom(in), in.readUTF(), Floats.read(in), Floats.read(in), Floats.read(in));
  }
}
