package dozewatch.cli.output;

import dozewatch.depot.Messages;
import dozewatch.detection.BadInputException;
import dozewatch.detection.PlainText;
import java.io.PrintWriter;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** Results go to standard output, all else to standard error. Names cannot steer the terminal. */
public class Console implements Messages {
  private final PrintWriter out;
  private final PrintWriter err;
  private final Queue<String> warnings = new ArrayBlockingQueue<>(100);
  private volatile boolean hasErrors;

  public Console(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  /** One that puts its warnings and errors off, as tasks in {@code held}. */
  Console deferredTo(List<Runnable> held) {
    Console parent = this;
    return new Console(out, err) {
      @Override
      public void warn(String warning) {
        held.add(() -> parent.warn(warning));
      }

      @Override
      public void error(String error) {
        held.add(() -> parent.error(error));
      }
    };
  }

  /** For formats that do their own escaping. */
  public PrintWriter out() {
    return out;
  }

  public PrintWriter err() {
    return err;
  }

  public void result(String line) {
    out.println(PlainText.printable(line));
    out.flush();
  }

  @Override
  public void progress(String line) {
    err.println(PlainText.printable(line));
    err.flush();
  }

  @Override
  public void warn(String warning) {
    warnings.offer(warning);
    progress("warning: " + warning);
  }

  /** The first hundred. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void error(String error) {
    hasErrors = true;
    progress("dozewatch: " + error);
  }

  public void error(BadInputException error) {
    error(String.valueOf(error.getMessage()));
  }

  public boolean hasErrors() {
    return hasErrors;
  }

  /** Redrawn in place on a terminal; a line every ten seconds in a log. */
  @SuppressWarnings("SystemConsoleNull") // At worst a log gets the redrawn bar.
  public ProgressBar progressBar(String task, long total) {
    var bar =
        new ProgressBarBuilder()
            .setTaskName(task)
            .setInitialMax(total)
            .setStyle(ProgressBarStyle.ASCII);
    if (System.console() == null) {
      bar.setUpdateIntervalMillis(10_000)
          .setConsumer(new DelegatingProgressBarConsumer(this::progress, 90));
    }
    return bar.build();
  }
}
