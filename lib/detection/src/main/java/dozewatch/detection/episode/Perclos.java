package dozewatch.detection.episode;

import dozewatch.detection.Stored;
import java.util.ArrayDeque;
import java.util.Deque;

/** The share of the last minute spent in dozes. */
final class Perclos {
  private static final double SPAN_S = 60;

  private record Closure(double fromS, double toS) {}

  private final Deque<Closure> closures = new ArrayDeque<>(2);

  void add(double fromS, double toS) {
    closures.add(new Closure(fromS, toS));
  }

  /**
   * @param shutSinceS the start of the open doze; {@code nowS} if there is none
   */
  double at(double nowS, double shutSinceS) {
    double startS = Math.max(0, nowS - SPAN_S);
    while (!closures.isEmpty() && closures.element().toS < startS) {
      closures.remove();
    }
    double shutS = nowS - Math.max(startS, shutSinceS);
    for (Closure closure : closures) {
      shutS += closure.toS - Math.max(startS, closure.fromS);
    }
    return nowS > startS ? Math.min(1, shutS / (nowS - startS)) : 0;
  }

  void store(Stored stored) {
    stored.all(
        closures,
        (closure, out) -> {
          out.writeDouble(closure.fromS);
          out.writeDouble(closure.toS);
        },
        in -> new Closure(in.readDouble(), in.readDouble()));
  }
}
