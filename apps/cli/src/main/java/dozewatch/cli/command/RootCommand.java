package dozewatch.cli.command;

import dozewatch.vehicle.OnboardCommand;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.ScopeType;

/** The {@code dozewatch} command. Its help lists the others by purpose, the main ones first. */
@Command(
    name = "dozewatch",
    description = "Reports a driver's dozes from EEG and EOG while they happen.",
    mixinStandardHelpOptions = true,
    versionProvider = RootCommand.Version.class,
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
public abstract class RootCommand {
  private record Group(String heading, String... commands) {}

  private static final List<Group> GROUPS =
      List.of(
          new Group("Start here", "demo", "detect", "serve"),
          new Group("Work with recordings", "inspect", "report", "evaluate", "simulate", "run"),
          new Group("Score the past", "rescore", "compare", "export-signal"),
          new Group("Look after a fleet", "vehicle", "history", "erase"),
          new Group("Use your own Kafka", "job", "dashboard", "notify", "replay", "tail"),
          new Group(
              "Train and measure",
              "export",
              "export-clips",
              "fit-perclos",
              "score",
              "beats",
              "bench"));

  /** Changes the help of this command alone, and not that of its subcommands. */
  protected static void groupHelp(CommandLine main) {
    var sections = new LinkedHashMap<>(main.getHelpSectionMap());
    sections.put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING, help -> "");
    sections.put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, RootCommand::render);
    main.getCommandSpec().usageMessage().sectionMap(sections);
  }

  private static String render(Help help) {
    var text = new StringBuilder();
    for (Group group : GROUPS) {
      Map<String, Help> commands = new LinkedHashMap<>();
      for (String name : group.commands) {
        commands.put(name, help.subcommands().get(name));
      }
      text.append(help.createHeading("%n%s:%n", group.heading)).append(help.commandList(commands));
    }
    return text.toString();
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"dozewatch " + getClass().getPackage().getImplementationVersion()};
    }
  }
}
