package dozewatch.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Lists the commands in {@code dozewatch --help} by purpose, with the main ones first. */
final class CommandGroups {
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

  private CommandGroups() {}

  /** Changes the help of this command alone, and not that of its subcommands. */
  static void install(CommandLine main) {
    var sections = new LinkedHashMap<>(main.getHelpSectionMap());
    sections.put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING, help -> "");
    sections.put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, CommandGroups::render);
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
}
