package dozewatch.detection.signal;

/** Measures hum in the raw samples, before the resampler removes it. */
final class MainsHum {
  /** A window this short takes in 50 and 60 Hz alike, and their aliases at low rates. */
  private static final double WINDOW_S = 0.1;

  private static final double CENTRE_HZ = 55;

  private final float[] cosine;
  private final float[] sine;

  MainsHum(double rateHz) {
    int length = (int) (WINDOW_S * rateHz);
    cosine = new float[length];
    sine = new float[length];
    for (int i = 0; i < length; i++) {
      double weight = (1 - StrictMath.cos(2 * Math.PI * (i + 0.5) / length)) * 2 / length;
      cosine[i] = (float) (weight * StrictMath.cos(2 * Math.PI * CENTRE_HZ * i / rateHz));
      sine[i] = (float) (weight * StrictMath.sin(2 * Math.PI * CENTRE_HZ * i / rateHz));
    }
  }

  /** The amplitude in the window that ends before {@code end}. */
  float of(float[] raw, int end) {
    int start = end - cosine.length;
    float offset = raw[start];
    float inPhase = 0;
    float inQuadrature = 0;
    for (int i = 0; i < cosine.length; i++) {
      inPhase += cosine[i] * (raw[start + i] - offset);
      inQuadrature += sine[i] * (raw[start + i] - offset);
    }
    return (float) Math.sqrt(inPhase * inPhase + inQuadrature * inQuadrature);
  }
}
