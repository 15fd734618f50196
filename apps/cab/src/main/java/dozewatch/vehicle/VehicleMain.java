package dozewatch.vehicle;

import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;

/** The {@code dozewatch} command of the small archive. */
@Command(
    name = "dozewatch",
    description = "The detector for a vehicle. Put it on the PATH, and dozewatch-cab starts it.",
    mixinStandardHelpOptions = true,
    versionProvider = VehicleMain.Version.class,
    subcommands = OnboardCommand.class)
public final class VehicleMain {
  private VehicleMain() {}

  public static void main(String[] args) {
    Locale.setDefault(Locale.ROOT);
    System.exit(
        new CommandLine(new VehicleMain())
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = VehicleMain.class.getPackage().getImplementationVersion();
      return new String[] {"dozewatch " + version + ", for vehicles"};
    }
  }
}
