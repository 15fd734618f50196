package dozewatch.depot;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.kafka.ClientConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.kafka.common.security.scram.ScramLoginModule;

/**
 * Kafka client properties with all that it takes to connect: address, certificate and password. A
 * vehicle's differs from the office's only in its login.
 */
public record ClientFiles(DepotFolder depot) {
  private static final String SERVERS = "bootstrap.servers";
  private static final String LOGIN = "sasl.jaas.config";
  private static final String TRUSTED = "ssl.truststore.certificates";

  void writeOffice(String address, Optional<String> trustedPem)
      throws IOException, GeneralSecurityException {
    Path file = depot.officeFile();
    Map<String, String> before = Files.exists(file) ? ClientConfig.read(file) : Map.of();
    Map<String, String> settings = new HashMap<>();
    settings.put(SERVERS, address);
    settings.put("security.protocol", "SASL_SSL");
    settings.put("sasl.mechanism", Logins.MECHANISM.mechanismName());
    trustedPem.ifPresent(
        pem -> settings.putAll(Map.of("ssl.truststore.type", "PEM", TRUSTED, pem.strip())));
    if (before.containsKey(LOGIN) && depot.logins().has(Logins.OFFICE)) {
      settings.put(LOGIN, before.get(LOGIN));
      write(file, settings);
    } else {
      issue(file, settings, Logins.OFFICE);
    }
  }

  /** Why the newest vehicle's file no longer fits the office's. */
  Optional<String> misfit() throws IOException {
    String now = destination(ClientConfig.read(depot.officeFile()));
    return depot
        .logins()
        .lastDestination()
        .filter(issued -> !issued.equals(now))
        .map(
            issued ->
                "the vehicles' files are for %s, and this is %s. Change back, or remove and add each vehicle."
                    .formatted(issued, now));
  }

  private static String destination(Map<String, String> settings) {
    return "%s with the certificate #%08x"
        .formatted(settings.get(SERVERS), settings.getOrDefault(TRUSTED, "").hashCode());
  }

  public void addVehicle(String name, Path file) throws IOException, GeneralSecurityException {
    String user = Logins.ofVehicle(name);
    require(
        Files.exists(depot.officeFile()),
        "%s is not open to vehicles yet. Run `dozewatch serve %1$s --host NAME` first."
            .formatted(depot.path()));
    require(
        !depot.logins().has(user),
        "there is a vehicle " + name + " already. To give it a new file, remove it first.");
    require(
        !Files.exists(file, LinkOption.NOFOLLOW_LINKS),
        file + " exists. Move it away, or pass another --out.");
    Map<String, String> office = ClientConfig.read(depot.officeFile());
    issue(file, office, user);
    depot.logins().noteDestination(destination(office));
  }

  private void issue(Path file, Map<String, String> shared, String user)
      throws IOException, GeneralSecurityException {
    String password = PrivateFiles.newSecret();
    Map<String, String> settings = new HashMap<>(shared);
    settings.put(
        LOGIN,
        "%s required username=\"%s\" password=\"%s\";"
            .formatted(ScramLoginModule.class.getName(), user, password));
    write(file, settings);
    try {
      depot.logins().add(user, password);
    } catch (IOException e) {
      Files.delete(file);
      throw new BadInputException("cannot write to " + depot.logins().folder() + ".", e);
    }
  }

  private static void write(Path file, Map<String, String> settings) {
    String lines =
        new TreeMap<>(settings)
            .entrySet().stream()
                .map(line -> line.getKey() + "=" + line.getValue().replaceAll("\\R", "\\\\n"))
                .collect(Collectors.joining("\n"));
    try {
      PrivateFiles.write(
          file, "# For --kafka-config. It holds a password: keep it private.\n" + lines + "\n");
    } catch (IOException e) {
      throw new BadInputException("cannot write " + file + ". Check its folder.", e);
    }
  }
}
