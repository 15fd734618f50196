package dozewatch.recordings.channels;

import dozewatch.detection.BadInputException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Says what went wrong with a file in the user's terms. */
public final class FileErrors {
  public interface Read<T> {
    T get() throws IOException;
  }

  private FileErrors() {}

  /** Runs a read, and puts the file's name on what it throws. */
  public static <T> T reading(String file, Read<T> read) {
    try {
      return read.get();
    } catch (BadInputException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    } catch (NoSuchFileException e) {
      throw new BadInputException(file + ": no such file.", e);
    } catch (AccessDeniedException e) {
      throw new BadInputException(file + ": permission denied.", e);
    } catch (EOFException e) {
      throw new BadInputException(file + ": the file is truncated. Copy or export it again.", e);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read (" + e.getMessage() + ").", e);
    }
  }
}
