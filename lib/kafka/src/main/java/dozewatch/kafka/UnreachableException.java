package dozewatch.kafka;

import dozewatch.detection.BadInputException;

/**
 * The brokers or the schema registry did not answer, or their name is not known. They may yet come
 * up.
 */
public final class UnreachableException extends BadInputException {
  private static final long serialVersionUID = 1L;

  UnreachableException(String message) {
    super(message);
  }
}
