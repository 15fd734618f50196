package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.output.Console;
import dozewatch.depot.ClientFiles;
import dozewatch.depot.DepotFolder;
import dozewatch.depot.Logins;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "vehicle",
    description = "Add, list or remove the vehicles that may send to a depot, also while it runs.",
    footer = {
      "  dozewatch vehicle add depot lorry7",
      "  dozewatch vehicle list depot",
      "  dozewatch vehicle remove depot lorry7"
    },
    subcommands = {
      VehicleCommand.Add.class,
      VehicleCommand.ListAll.class,
      VehicleCommand.Remove.class
    })
final class VehicleCommand {
  abstract static class OnDepot extends Subcommand {
    @Parameters(index = "0", paramLabel = "DIR", description = "As given to serve.")
    Path path;
  }

  abstract static class OnVehicle extends OnDepot {
    @Parameters(index = "1", paramLabel = "NAME", description = "The vehicle's.")
    String name;
  }

  @Command(
      name = "add",
      description = "Write the file with which one vehicle connects, and print its name.",
      footer = "  dozewatch vehicle add depot lorry7")
  static final class Add extends OnVehicle {
    @Option(names = "--out", paramLabel = "FILE", description = "Default: NAME.properties.")
    Optional<Path> out = Optional.empty();

    @Override
    void run(Console console) throws Exception {
      Path file = out.orElseGet(() -> Path.of(name + ".properties"));
      new ClientFiles(DepotFolder.open(path)).addVehicle(name, file);
      console.result(file.toString());
      console.progress(
          "It holds a password. Move it to the vehicle, and give it to dozewatch-cab as"
              + " --kafka-config.");
    }
  }

  @Command(
      name = "list",
      description = "Print each vehicle, and when it was added.",
      footer = "  dozewatch vehicle list depot")
  static final class ListAll extends OnDepot {
    @Override
    void run(Console console) throws Exception {
      var vehicles = DepotFolder.open(path).logins().vehicles();
      vehicles.forEach(
          (name, added) -> console.result(name + " " + added.truncatedTo(ChronoUnit.SECONDS)));
      if (vehicles.isEmpty()) {
        console.progress("There are no vehicles yet.");
      }
    }
  }

  @Command(
      name = "remove",
      description = "Refuse a vehicle from now on, and cut off its connection.",
      footer = "  dozewatch vehicle remove depot lorry7")
  static final class Remove extends OnVehicle {
    @Override
    void run(Console console) throws Exception {
      require(
          DepotFolder.open(path).logins().remove(Logins.ofVehicle(name)),
          "there is no vehicle %s. See `dozewatch vehicle list %s`.".formatted(name, path));
      console.progress("Removed %s. The depot takes nothing more from it.".formatted(name));
    }
  }
}
