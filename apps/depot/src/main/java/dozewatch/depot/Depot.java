package dozewatch.depot;

import dozewatch.dashboard.Access;
import dozewatch.dashboard.Dashboard;
import dozewatch.dashboard.store.Location;
import dozewatch.dashboard.store.Store;
import dozewatch.embedded.Checkpoints;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.embedded.Lifetime;
import dozewatch.embedded.LocalFlink;
import dozewatch.job.connector.KafkaEndpoints;
import dozewatch.job.operator.WarmUp;
import dozewatch.job.topology.DozeJob;
import dozewatch.job.topology.JobSettings;
import dozewatch.kafka.KafkaAccess;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.kafka.common.utils.Exit;

/** A broker, the job and the page in one process, on one folder. */
public final class Depot {
  private static final Duration RENEW_WITHIN = Duration.ofDays(14);

  /**
   * @param identity empty for loopback alone, with no TLS and no logins
   * @param authority for the page, unless the identity is the user's own
   */
  public record Settings(
      Optional<Identity> identity,
      Optional<Authority> authority,
      int pagePort,
      int kafkaPort,
      JobSettings job,
      Retention retention,
      Duration keepClips) {}

  private final Settings settings;
  private final Messages console;
  private final Disk disk;
  private final KafkaAccess kafka;
  private final LocalFlink flink;
  private final DepotTopics topics;
  private final Progress progress;
  private volatile Optional<String> topicFault = Optional.empty();
  private volatile Optional<String> renewalFault = Optional.empty();
  private volatile boolean isStopping;

  /** Its parts stop with {@code lifetime}, the page first. */
  public Depot(DepotFolder folder, Settings settings, Lifetime lifetime, Messages console)
      throws Exception {
    this.settings = settings;
    this.console = console;
    disk = new Disk(folder.path());
    disk.requireRoom();
    Access access = openToOthers(folder, settings, console);
    Store store = lifetime.start(() -> Store.openOrWait(new Location.Sqlite(folder.store())));
    console.progress("Starting Kafka and Flink...");
    nameFatalErrors(folder, console);
    kafka = DepotBroker.start(folder, settings.kafkaPort, settings.identity, lifetime);
    Configuration config = flinkConfiguration(folder, lifetime, console);
    var endpoints = new KafkaEndpoints(kafka);
    lifetime.start(() -> new WarmUp(settings.job.models()));
    flink =
        lifetime.start(
            () -> new LocalFlink(config, env -> DozeJob.define(env, endpoints, settings.job)));
    topics = new DepotTopics(kafka, settings.retention);
    progress = new Progress(System::nanoTime);
    var keeping = Optional.of(new Dashboard.Keeping(store, settings.keepClips, console::warn));
    lifetime.start(() -> new Dashboard(kafka, access, keeping, this::trouble, Dashboard.GRACE));
    AutoCloseable firstToStop = () -> isStopping = true;
    lifetime.start(() -> firstToStop);
  }

  private static Access openToOthers(DepotFolder folder, Settings settings, Messages console)
      throws Exception {
    boolean hasVehicles = !folder.logins().vehicles().isEmpty();
    if (settings.identity.isEmpty()) {
      if (hasVehicles) {
        console.warn("without --host, this depot's vehicles cannot reach it.");
      }
      return new Access(EmbeddedKafka.LOOPBACK, settings.pagePort, Optional.empty());
    }
    Identity identity = settings.identity.get();
    Host host = identity.host();
    var files = new ClientFiles(folder);
    files.writeOffice(host.withPort(settings.kafkaPort), identity.trustedPem());
    if (hasVehicles) {
      files.misfit().ifPresent(console::warn);
    }
    return new Access(
        host.bindAddress(),
        settings.pagePort,
        Optional.of(folder.token()),
        Optional.of(
            settings.authority.isPresent()
                ? new Access.Tls(
                    settings.authority.get().sslContext(),
                    Optional.of(settings.authority.get().pem()))
                : new Access.Tls(identity.sslContext(), Optional.empty())));
  }

  /** A broker that cannot write its log ends the process, and says why only in its own log. */
  private static void nameFatalErrors(DepotFolder folder, Messages console) {
    Exit.Procedure halt =
        (status, message) -> {
          console.error(
              "the broker has failed. Check that the disk of %s works and has room. DOZEWATCH_LOG=error shows more."
                  .formatted(folder.path()));
          Runtime.getRuntime().halt(1);
        };
    Exit.setHaltProcedure(halt);
    Exit.setExitProcedure(halt);
  }

  private static Configuration flinkConfiguration(
      DepotFolder folder, Lifetime lifetime, Messages console) throws Exception {
    Configuration config =
        LocalFlink.configuration(
            lifetime.scratch("flink"),
            Math.min(DepotBroker.PARTITIONS, LocalFlink.DEFAULT_PARALLELISM));
    var checkpoints = new Checkpoints(folder.checkpoints());
    checkpoints.deleteAllButNewest();
    checkpoints
        .keepAndResume(config)
        .ifPresent(from -> console.progress("Going on from where it stopped."));
    // Inside the checkpoint's one file, state reaches the disk before the checkpoint counts.
    config.set(CheckpointingOptions.FS_SMALL_FILE_THRESHOLD, MemorySize.ofMebiBytes(1));
    // An --estimator may have been left out since.
    config.set(StateRecoveryOptions.SAVEPOINT_IGNORE_UNCLAIMED_STATE, true);
    config.set(
        RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_MAX_BACKOFF,
        Duration.ofSeconds(10));
    return config;
  }

  public KafkaAccess kafka() {
    return kafka;
  }

  /** Ends only by throwing. {@code onReady} runs once, when detection first works. */
  public void watch(Runnable onReady) throws Exception {
    try (topics) {
      while (!observe()) {
        Thread.sleep(100);
      }
      onReady.run();
      for (boolean hadTrouble = false; ; Thread.sleep(1000)) {
        observe();
        Optional<String> trouble = trouble();
        if (trouble.isPresent() != hadTrouble && !isStopping) {
          hadTrouble = trouble.isPresent();
          trouble.ifPresentOrElse(console::warn, () -> console.progress("That is mended."));
        }
      }
    } finally {
      // A part that hangs may also hang when it is told to stop.
      CompletableFuture.delayedExecutor(1, TimeUnit.MINUTES)
          .execute(() -> Runtime.getRuntime().halt(1));
    }
  }

  private boolean observe() throws Exception {
    renew();
    topicFault = topics.check();
    boolean isWorking =
        flink.isRunning(
                failure ->
                    console.warn("the job failed and is restarting: " + kafka.reason(failure)))
            && topicFault.isEmpty();
    progress.observe(
        isWorking,
        isWorking ? flink.checkpoints().getCounts().getNumberOfCompletedCheckpoints() : 0);
    if (progress.isHopeless()) {
      throw new IllegalStateException(
          "detection has not worked for "
              + Progress.GIVE_UP_AFTER.toMinutes()
              + " minutes."
              + topicFault.map(" "::concat).orElse(""));
    }
    return isWorking;
  }

  private void renew() throws GeneralSecurityException {
    try {
      if (settings.authority.isPresent()) {
        settings.authority.get().renew();
      }
      renewalFault = Optional.empty();
    } catch (IOException e) {
      renewalFault =
          Optional.of("The page's certificate cannot be renewed: " + e.getMessage() + ".");
    }
  }

  private Optional<String> trouble() {
    Optional<String> certificate =
        settings
            .identity
            .map(Identity::expiry)
            .filter(expiry -> expiry.isBefore(Instant.now().plus(RENEW_WITHIN)))
            .map(
                expiry -> "The depot's certificate ends at " + expiry + ". Renew it, and restart.");
    return Optional.of(
            Stream.of(progress.trouble(), topicFault, disk.trouble(), certificate, renewalFault)
                .flatMap(Optional::stream)
                .collect(Collectors.joining(" ")))
        .filter(text -> !text.isEmpty());
  }
}
