package dozewatch.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** What users' scripts can depend on, as lines. */
public final class Surface {
  private Surface() {}

  /** Each command that the help shows, and each flag with whether it takes a value. */
  public static SortedSet<String> ofCommands(CommandLine root) {
    SortedSet<String> lines = new TreeSet<>();
    for (CommandLine command : root.getSubcommands().values()) {
      if (command.getCommandSpec().usageMessage().hidden()) {
        continue;
      }
      lines.add(command.getCommandName());
      for (OptionSpec option : command.getCommandSpec().options()) {
        for (String name : option.names()) {
          String flag = command.getCommandName() + " " + name;
          lines.add(flag + (option.arity().max() > 0 ? " VALUE" : ""));
          Object[] choices = option.type().getEnumConstants();
          for (Object choice : choices == null ? List.of() : Arrays.asList(choices)) {
            lines.add(flag + " " + ((Enum<?>) choice).name());
          }
        }
      }
    }
    return lines;
  }

  /** The path to each value, with an array's elements as one. */
  public static SortedSet<String> ofJson(String path, JsonNode node) {
    SortedSet<String> lines = new TreeSet<>(node.isValueNode() ? List.of(path) : List.of());
    if (node.isArray()) {
      node.forEach(element -> lines.addAll(ofJson(path + "[]", element)));
    }
    node.properties().forEach(p -> lines.addAll(ofJson(path + "." + p.getKey(), p.getValue())));
    return lines;
  }
}
