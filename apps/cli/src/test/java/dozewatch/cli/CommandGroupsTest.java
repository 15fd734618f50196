package dozewatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class CommandGroupsTest {
  private final List<String> visible =
      new CommandLine(Main.class)
          .getSubcommands().values().stream()
              .filter(command -> !command.getCommandSpec().usageMessage().hidden())
              .map(CommandLine::getCommandName)
              .toList();

  @Test
  void helpListsEachCommandOnceWithTheMainOnesFirst() {
    List<String> listed =
        Outcome.of("--help")
            .out()
            .lines()
            .filter(line -> line.matches("  [a-z-]+  +[A-Z].*") && !line.startsWith("  -"))
            .map(line -> line.strip().split(" ", 2)[0])
            .toList();

    assertThat(listed)
        .containsExactlyInAnyOrderElementsOf(visible)
        .startsWith("demo", "detect", "serve");
  }

  @Test
  void aCommandKeepsItsOwnList() {
    assertThat(Outcome.of("vehicle", "--help").out())
        .contains("Commands:", "remove")
        .doesNotContain("Start here");
  }
}
