package dozewatch.cli.command;

import dozewatch.cli.embedded.Lifetime;
import dozewatch.cli.options.ServeOptions;
import dozewatch.cli.output.Console;
import dozewatch.dashboard.Access;
import dozewatch.dashboard.Dashboard;
import dozewatch.job.options.KafkaOptions;
import dozewatch.kafka.KafkaAccess;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "dashboard",
    description = "Serve the live fleet page until Ctrl-C, and print its address.",
    footer = {
      "  dozewatch dashboard --bootstrap-servers localhost:9092",
      "  dozewatch dashboard --bootstrap-servers kafka:9092 --host 0.0.0.0 --token-file token.txt"
    })
public final class DashboardCommand extends Subcommand {
  private static final int PORT = 8470;

  @Mixin KafkaOptions kafkaOptions;
  @Mixin ServeOptions where;

  @Override
  void run(Console console) throws Exception {
    Access access = where.access(PORT);
    KafkaAccess kafka = kafkaOptions.connectToRead(Dashboard.TOPICS, console::warn);
    try (var lifetime = new Lifetime()) {
      console.result(lifetime.start(() -> new Dashboard(kafka, access)).address());
      if (access.token().isPresent()) {
        console.progress("Open it with ?token=... after the address.");
      }
      Thread.sleep(Long.MAX_VALUE);
    }
  }
}
