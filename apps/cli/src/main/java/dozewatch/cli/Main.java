package dozewatch.cli;

import dozewatch.cli.command.BeatsCommand;
import dozewatch.cli.command.BenchCommand;
import dozewatch.cli.command.CompareCommand;
import dozewatch.cli.command.DashboardCommand;
import dozewatch.cli.command.DemoCommand;
import dozewatch.cli.command.DetectCommand;
import dozewatch.cli.command.EraseCommand;
import dozewatch.cli.command.EvaluateCommand;
import dozewatch.cli.command.ExportClipsCommand;
import dozewatch.cli.command.ExportCommand;
import dozewatch.cli.command.ExportSignalCommand;
import dozewatch.cli.command.FitPerclosCommand;
import dozewatch.cli.command.HistoryCommand;
import dozewatch.cli.command.InspectCommand;
import dozewatch.cli.command.JobCommand;
import dozewatch.cli.command.LevelInputsCommand;
import dozewatch.cli.command.NotifyCommand;
import dozewatch.cli.command.ReplayCommand;
import dozewatch.cli.command.ReportCommand;
import dozewatch.cli.command.RescoreCommand;
import dozewatch.cli.command.RunCommand;
import dozewatch.cli.command.ScoreCommand;
import dozewatch.cli.command.ServeCommand;
import dozewatch.cli.command.SimulateCommand;
import dozewatch.cli.command.TailCommand;
import dozewatch.cli.command.TrackerInputsCommand;
import dozewatch.cli.command.TryRulesCommand;
import dozewatch.cli.command.VehicleCommand;
import dozewatch.cli.output.Console;
import dozewatch.detection.BadInputException;
import dozewatch.embedded.Lifetime;
import dozewatch.embedded.TemporaryFolder;
import dozewatch.vehicle.OnboardCommand;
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
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The {@code dozewatch} command. */
@Command(
    name = "dozewatch",
    description = "Reports a driver's dozes from EEG and EOG while they happen.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    usageHelpWidth = 100,
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExamples:%n",
    footer = {
      "  dozewatch demo",
      "  dozewatch detect drive.mat --format csv",
      "  dozewatch detect --help"
    },
    subcommands = {
      DemoCommand.class,
      ServeCommand.class,
      VehicleCommand.class,
      RunCommand.class,
      DetectCommand.class,
      RescoreCommand.class,
      CompareCommand.class,
      ExportSignalCommand.class,
      ReplayCommand.class,
      JobCommand.class,
      TailCommand.class,
      DashboardCommand.class,
      NotifyCommand.class,
      HistoryCommand.class,
      ExportClipsCommand.class,
      EraseCommand.class,
      InspectCommand.class,
      EvaluateCommand.class,
      ReportCommand.class,
      ScoreCommand.class,
      BeatsCommand.class,
      FitPerclosCommand.class,
      LevelInputsCommand.class,
      TrackerInputsCommand.class,
      TryRulesCommand.class,
      OnboardCommand.class,
      BenchCommand.class,
      ExportCommand.class,
      SimulateCommand.class
    })
public final class Main {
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
    CommandGroups.install(commands);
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

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"dozewatch " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
