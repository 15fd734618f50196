package dozewatch.vehicle;

import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code dozewatch} command of the small archive. */
@Command(
    name = "dozewatch",
    description = "The detector for a vehicle. Put it on the PATH, and dozewatch-cab starts it.",
    mixinStandardHelpOptions = true,
    subcommands = OnboardCommand.class)
public final class VehicleMain {
  private VehicleMain() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    var command = new CommandLine(new VehicleMain());
    String version = VehicleMain.class.getPackage().getImplementationVersion();
    command.getCommandSpec().version("dozewatch " + version + ", for vehicles");
    command.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
    System.exit(command.execute(args));
  }
}
