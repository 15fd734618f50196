package dozewatch.vigilance.features;

/** The EEG bands of the papers, each from its lower bound up to but not including the upper. */
public enum Band {
  DELTA(0.5, 4),
  THETA(4, 8),
  ALPHA(8, 12),
  BETA(12, 30);

  final double lowHz;
  final double highHz;

  Band(double lowHz, double highHz) {
    this.lowHz = lowHz;
    this.highHz = highHz;
  }
}
