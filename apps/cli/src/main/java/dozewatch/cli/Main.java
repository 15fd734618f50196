package dozewatch.cli;

import dozewatch.cli.command.RootCommand;
import dozewatch.cli.output.Console;
import dozewatch.detection.BadInputException;
import dozewatch.embedded.Lifetime;
import dozewatch.embedded.TemporaryFolder;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;

/** The process: its log, its streams, its clean-up and its exit code. */
public final class Main extends RootCommand {
  private static final String LOG_LEVEL = "DOZEWATCH_LOG";

  private Main() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    System.setProperty(
        "org.slf4j.simpleLogger.defaultLogLevel",
        Objects.requireNonNullElse(System.getenv(LOG_LEVEL), "off"));
    // jhdf's jar configures the logger too, and points it at standard output.
    System.setProperty("org.slf4j.simpleLogger.logFile", "System.err");
    System.setProperty("org.slf4j.simpleLogger.showDateTime", "true");
    // The job's warnings about producers and its topic are for the user, unlike the rest of its
    // log.
    System.setProperty("org.slf4j.simpleLogger.log.dozewatch.job.connector.EndsPoller", "error");
    for (String logger :
        List.of(
            "job.operator.ProducerWatch", "job.operator.UnframingOperator", "kafka.SampleValues")) {
      System.setProperty("org.slf4j.simpleLogger.log.dozewatch." + logger, "warn");
    }
    Optional<TemporaryFolder> tmp =
        Optional.ofNullable(System.getProperty("dozewatch.tmp"))
            .map(Path::of)
            .map(TemporaryFolder::new);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> cleanUp(tmp), "dozewatch-cleanup"));
    tmp.ifPresent(TemporaryFolder::claim);
    System.exit(run(utf8(FileDescriptor.out), utf8(FileDescriptor.err), args));
  }

  public static int run(PrintWriter out, PrintWriter err, String... args) {
    var console = new Console(out, err);
    var commands =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((error, unused) -> misused(error, console))
            .setExecutionExceptionHandler((error, unused, parsed) -> failed(error, console));
    groupHelp(commands);
    int status = commands.execute(args);
    out.flush();
    err.flush();
    return status;
  }

  private static void cleanUp(Optional<TemporaryFolder> tmp) {
    Lifetime.closeAll();
    tmp.ifPresent(TemporaryFolder::delete);
  }

  private static int misused(ParameterException error, Console console) {
    CommandLine command = error.getCommandLine();
    if (command.getParent() == null && command.getParseResult().originalArgs().isEmpty()) {
      command.usage(command.getErr());
    } else {
      console.error(
          "%s. See `%s --help`."
              .formatted(error.getMessage(), command.getCommandSpec().qualifiedName()));
    }
    return ExitCode.USAGE;
  }

  private static int failed(Exception error, Console console) {
    if (isShuttingDown()) {
      return ExitCode.SOFTWARE;
    }
    Throwable root = error;
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException) {
        console.error(String.valueOf(cause.getMessage()));
        return ExitCode.USAGE;
      }
      root = cause;
    }
    if (System.getenv(LOG_LEVEL) == null) {
      console.error(root + ". Set " + LOG_LEVEL + "=info for details.");
    } else {
      error.printStackTrace(console.err());
    }
    return ExitCode.SOFTWARE;
  }

  /** After Ctrl-C, whatever is still running fails, and that is no news. */
  private static boolean isShuttingDown() {
    try {
      Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
      return false;
    } catch (IllegalStateException e) {
      return true;
    }
  }

  private static PrintWriter utf8(FileDescriptor stream) {
    return new PrintWriter(new FileOutputStream(stream), false, StandardCharsets.UTF_8);
  }
}
