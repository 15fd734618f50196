package dozewatch.cli.command;

import dozewatch.cli.archive.ArchiveFolder;
import dozewatch.cli.archive.SignalExport;
import dozewatch.cli.output.Console;
import dozewatch.embedded.Lifetime;
import dozewatch.job.history.source.TopicParts;
import dozewatch.job.options.KafkaOptions;
import dozewatch.job.options.RangeOptions;
import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.Topic;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.DoubleAdder;
import me.tongfei.progressbar.ProgressBar;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "export-signal",
    description = {
      "Write each session in a range of the samples topic as an EEGLAB file, and print its name.",
      "MNE opens it too, and scoring it gives the live episodes again."
    },
    footer = {
      "  dozewatch export-signal --kafka-config depot/office.properties --from 2026-03-01 --to"
          + " 2026-03-02 --out archive"
    })
final class ExportSignalCommand extends Subcommand {
  private static final int STEPS = 1000;

  @Mixin KafkaOptions kafkaOptions;
  @Mixin RangeOptions range;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "A file in it is replaced only by a longer export of its session.")
  Path out = Path.of("");

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description = "Only this driver; may be repeated.")
  List<String> subjects = List.of();

  @Option(
      names = "--trim",
      description =
          "Write only the range. Default: each session from its start, which the same episodes"
              + " take.")
  boolean trims;

  @Override
  void run(Console console) throws Exception {
    var wanted = range.of(subjects);
    KafkaAccess kafka = kafkaOptions.connectToExisting(List.of(Topic.SAMPLES, Topic.EPISODES));
    TopicParts parts = TopicParts.of(kafka, wanted, console::warn);
    var read = new DoubleAdder();
    try (var lifetime = new Lifetime();
        ProgressBar bar = console.progressBar("Reading", STEPS)) {
      int count =
          new SignalExport(parts, trims, lifetime.start(() -> new ArchiveFolder(out)))
              .run(
                  share -> {
                    read.add(share);
                    bar.stepTo(Math.round(read.sum() * STEPS));
                  },
                  console);
      if (count == 0) {
        console.warn("no drive lies in that range.");
      }
    }
  }
}
