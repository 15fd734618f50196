package dozewatch.recordings.text;

import dozewatch.detection.BadInputException;

/** Text that holds no signal, as opposed to a recording with a fault. */
final class NoRecordingException extends BadInputException {
  private static final long serialVersionUID = 1L;

  NoRecordingException(String message) {
    super(message);
  }
}
