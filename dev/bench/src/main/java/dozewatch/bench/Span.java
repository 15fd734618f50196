package dozewatch.bench;

/** A checkpoint or a collection, by the wall clock that the benchmark's processes share. */
record Span(String what, long fromMs, long toMs) {
  boolean overlaps(double otherFromMs, double otherToMs) {
    return fromMs < otherToMs && toMs > otherFromMs;
  }
}
