package dozewatch.depot;

/** What a depot tells whoever started it. */
public interface Messages {
  void progress(String line);

  void warn(String warning);

  void error(String error);
}
