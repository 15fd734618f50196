package dozewatch.depot;

import static dozewatch.embedded.EmbeddedKafka.LOOPBACK;

import dozewatch.embedded.EmbeddedKafka;
import dozewatch.embedded.Lifetime;
import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.Topic;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.security.plain.PlainLoginModule;
import org.apache.kafka.common.security.scram.ScramLoginModule;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;

/** The embedded broker as a depot needs it: lasting, and closed to strangers once it has a host. */
final class DepotBroker {
  static final int PARTITIONS = 4;

  /** Episodes that a crash left uncommitted wait this long for the depot to start again. */
  private static final String TRANSACTION_TIMEOUT_MS =
      Long.toString(Duration.ofDays(24).toMillis());

  private static final Map<String, String> LASTING =
      Map.of(
          // A cab deletes what is acknowledged, and a checkpoint must not be ahead of the log.
          "log.flush.interval.messages", "1",
          "log.retention.check.interval.ms", "10000",
          "log.segment.delete.delay.ms", "1000",
          "log.index.size.max.bytes", "1048576",
          "offsets.topic.segment.bytes", "4194304",
          "transaction.state.log.segment.bytes", "4194304",
          "metadata.log.segment.bytes", "16777216",
          "metadata.max.retention.bytes", "33554432",
          "transaction.max.timeout.ms", TRANSACTION_TIMEOUT_MS);

  private DepotBroker() {}

  /** Also brings topics and rights up to date. Returns the depot's own way in. */
  static KafkaAccess start(
      DepotFolder depot, int port, Optional<Identity> identity, Lifetime lifetime)
      throws Exception {
    List<Integer> free = EmbeddedKafka.freePorts(2);
    List<Integer> ports = identity.isPresent() ? free : List.of(port, free.get(1));
    Map<String, String> server = new HashMap<>(LASTING);
    Map<String, String> client = new HashMap<>();
    client.put("transaction.timeout.ms", TRANSACTION_TIMEOUT_MS);
    if (identity.isPresent()) {
      closeOwnListeners(server, client);
      addOutsideListener(server, ports, port, identity.get(), depot.logins());
    }
    var broker = lifetime.start(() -> new EmbeddedKafka(depot.kafka(), ports, server));
    var kafka = new KafkaAccess(broker.address(), Topic.DEFAULT_PREFIX, client);
    kafka.createTopics(PARTITIONS);
    if (identity.isPresent()) {
      try (Admin admin = kafka.admin()) {
        admin.createAcls(rights(kafka)).all().get();
      }
    }
    return kafka;
  }

  /** They stay on loopback, but there too only this process knows the password. */
  private static void closeOwnListeners(Map<String, String> server, Map<String, String> client) {
    String password = PrivateFiles.newSecret();
    String login =
        "%s required username=depot password=\"%s\""
            .formatted(PlainLoginModule.class.getName(), password);
    for (String listener : List.of("client", "controller")) {
      server.put(
          "listener.name." + listener + ".plain.sasl.jaas.config",
          "%s user_depot=\"%s\";".formatted(login, password));
    }
    server.put("sasl.enabled.mechanisms", "PLAIN");
    server.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
    server.put("sasl.mechanism.controller.protocol", "PLAIN");
    server.put("authorizer.class.name", StandardAuthorizer.class.getName());
    server.put("super.users", "User:depot");
    client.put("security.protocol", "SASL_PLAINTEXT");
    client.put("sasl.mechanism", "PLAIN");
    client.put("sasl.jaas.config", login + ";");
  }

  private static void addOutsideListener(
      Map<String, String> server, List<Integer> own, int port, Identity identity, Logins logins)
      throws GeneralSecurityException {
    Host host = identity.host();
    String client = "CLIENT://" + LOOPBACK + ":" + own.get(0);
    String controller = "CONTROLLER://" + LOOPBACK + ":" + own.get(1);
    String outside = "OUTSIDE://" + Host.withPort(host.bindAddress(), port);
    server.put("listeners", String.join(",", client, outside, controller));
    server.put("advertised.listeners", client + ",OUTSIDE://" + host.withPort(port));
    server.put(
        "listener.security.protocol.map",
        "CLIENT:SASL_PLAINTEXT,CONTROLLER:SASL_PLAINTEXT,OUTSIDE:SASL_SSL");
    String listener = "listener.name.outside.";
    String scram = listener + Logins.MECHANISM.mechanismName().toLowerCase(Locale.ROOT);
    server.put(listener + "ssl.keystore.type", "PEM");
    server.put(listener + "ssl.keystore.key", Pem.of(identity.key()));
    server.put(listener + "ssl.keystore.certificate.chain", Pem.of(identity.chain()));
    server.put(listener + "sasl.enabled.mechanisms", Logins.MECHANISM.mechanismName());
    server.put(listener + "principal.builder.class", ConnectionGuard.class.getName());
    server.put(scram + ".sasl.jaas.config", ScramLoginModule.class.getName() + " required;");
    server.put(scram + ".sasl.server.callback.handler.class", LoginHandler.class.getName());
    server.put(Logins.FOLDER_SETTING, logins.folder().toUri().toString());
  }

  private static List<AclBinding> rights(KafkaAccess kafka) {
    var samples =
        new ResourcePattern(ResourceType.TOPIC, kafka.topic(Topic.SAMPLES), PatternType.LITERAL);
    return List.of(
        allow("*", AclOperation.WRITE, samples),
        allow(Logins.OFFICE, AclOperation.READ, every(ResourceType.TOPIC)),
        allow(Logins.OFFICE, AclOperation.READ, every(ResourceType.GROUP)));
  }

  private static ResourcePattern every(ResourceType type) {
    return new ResourcePattern(type, ResourcePattern.WILDCARD_RESOURCE, PatternType.LITERAL);
  }

  private static AclBinding allow(String user, AclOperation operation, ResourcePattern on) {
    return new AclBinding(
        on, new AccessControlEntry("User:" + user, "*", operation, AclPermissionType.ALLOW));
  }
}
