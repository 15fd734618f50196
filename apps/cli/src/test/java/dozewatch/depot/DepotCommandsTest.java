package dozewatch.depot;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.cli.Outcome;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.kafka.ClientConfig;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class DepotCommandsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "--host=0.0.0.0, nobody's address",
    "--host=depot:9092, with no port",
    "--port=9092, must differ",
    "--key=a, go together",
    "--key=a --certificate=b, needs --host",
    "--keep-hours=0, --keep-hours takes",
    "--keep-gb=NaN, --keep-gb takes",
    "--kind=cleared, needs --webhook",
    "--models=nowhere, nowhere"
  })
  void badFlagsLeaveNoFolder(String flags, String why) {
    Outcome.of("serve", folder.resolve("depot"), List.of(flags.split(" "))).refused(why);

    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aFolderThatIsNotOursToUseIsRefusedByName() throws Exception {
    Files.writeString(folder.resolve("notes.txt"), "");
    Outcome.of("serve", folder).refused(folder + " holds other files");
    Outcome.of("serve", folder.resolve("notes.txt")).refused("not a writable folder");
    Outcome.of("vehicle", "list", folder).refused(folder + " is no depot's folder");

    Files.writeString(folder.resolve("format"), "dozewatch depot 2\n");
    Outcome.of("serve", folder).refused(folder + " is from a later version");
    Outcome.of("vehicle", "list", folder).refused("later version");
  }

  @Test
  void aTakenPortIsRefusedByName() throws Exception {
    try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      int port = taken.getLocalPort();
      int free = EmbeddedKafka.freePorts(1).get(0);

      Outcome.of("serve", folder, "--port", port).refused("port " + port, "another --port");
      Outcome.of("serve", folder, "--port", free, "--kafka-port", port)
          .refused("port " + port, "another --kafka-port");
    }
  }

  @Test
  void vehiclesAreAddedListedAndRemoved() throws Exception {
    var depot = DepotFolder.openOrCreate(folder.resolve("depot"));
    Path file = folder.resolve("lorry.properties");
    Outcome.of("vehicle", "add", depot.path(), "lorry7", "--out", file).refused("--host");
    new ClientFiles(depot).writeOffice("depot.example:9092", Optional.of("two\nlines"));

    Outcome added = Outcome.of("vehicle", "add", depot.path(), "lorry7", "--out", file).succeeded();

    var settings = ClientConfig.read(file);
    String password = settings.get("sasl.jaas.config").replaceAll(".*password=\"|\";", "");
    assertThat(password).matches("[0-9a-f]{40}");
    assertThat(settings)
        .containsEntry("bootstrap.servers", "depot.example:9092")
        .containsEntry("ssl.truststore.certificates", "two\nlines");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(
            added
                + Files.readString(depot.officeFile())
                + Files.readString(depot.logins().folder().resolve("vehicle-lorry7")))
        .doesNotContain(password);
    Outcome.of("vehicle", "add", depot.path(), "lorry7").refused("already");
    Outcome.of("vehicle", "add", depot.path(), "lorry8", "--out", file).refused("exists");
    Outcome.of("vehicle", "add", depot.path(), "lorry8", "--out", folder.resolve("no/such"))
        .refused("cannot write");
    Outcome.of("vehicle", "add", depot.path(), "../token").refused("name takes");
    assertThat(Outcome.of("vehicle", "list", depot.path()).out()).matches("lorry7 \\S+Z\n");
    assertThat(depot.logins().find("vehicle-lorry7")).isPresent();
    assertThat(depot.logins().find("../format")).isEmpty();

    var files = new ClientFiles(depot);
    files.writeOffice("depot.exmaple:9092", Optional.of("other"));
    assertThat(files.misfit().orElseThrow()).contains("for depot.example:9092", "is depot.exmaple");
    files.writeOffice("depot.example:9092", Optional.of("two\nlines"));
    assertThat(files.misfit()).isEmpty();

    Outcome.of("vehicle", "remove", depot.path(), "lorry7").succeeded();
    Outcome.of("vehicle", "remove", depot.path(), "lorry7").refused("no vehicle lorry7");
    assertThat(depot.logins().find("vehicle-lorry7")).isEmpty();
  }
}
