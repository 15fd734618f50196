package dozewatch.cli.command;

import dozewatch.cli.output.Console;
import dozewatch.detection.BadInputException;
import dozewatch.job.options.KafkaOptions;
import dozewatch.kafka.KafkaAccess;
import dozewatch.kafka.SampleValues;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.PlainJson;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "tail",
    description = "Print a topic as JSON lines: what it holds, then what arrives.",
    footer = {
      "  dozewatch tail alerts --bootstrap-servers localhost:9092 --new",
      "  dozewatch tail episodes --bootstrap-servers localhost:9092 --no-follow"
    })
final class TailCommand extends Subcommand {
  @Parameters(
      paramLabel = "TOPIC",
      description = "alerts, episodes, status, questions, vigilance, dead-letters or samples.")
  String name;

  @Mixin KafkaOptions kafkaOptions;

  @Option(names = "--new", description = "Skip what the topic already holds.")
  boolean onlyNew;

  @Option(names = "--no-follow", description = "Stop at the topic's present end.")
  boolean noFollow;

  @Option(names = "--count", paramLabel = "N", description = "Stop after N records.")
  long count = Long.MAX_VALUE;

  @Override
  void run(Console console) throws InterruptedException {
    Topic topic = topic();
    KafkaAccess kafka = kafkaOptions.connectToRead(List.of(topic), console::warn);
    var samples = new SampleValues(kafka);
    try (var reader = new TopicReader(kafka, List.of(topic), onlyNew)) {
      while (count > 0 && !(noFollow && reader.hasCaughtUp()) && !console.out().checkError()) {
        for (ConsumerRecord<byte[], byte[]> record : reader.poll()) {
          if (count > 0 && print(topic, record, samples, console)) {
            count--;
          }
        }
      }
    }
  }

  private static boolean print(
      Topic topic, ConsumerRecord<byte[], byte[]> record, SampleValues samples, Console console) {
    try {
      byte[] value =
          topic == Topic.SAMPLES
              ? samples.likely(record)
              : Objects.requireNonNullElse(record.value(), new byte[0]);
      console.out().println(PlainJson.of(WireCodec.of(topic).decodeAnyFormat(value)));
      return true;
    } catch (MalformedRecordException e) {
      console.warn(
          "partition %d, offset %d: %s"
              .formatted(record.partition(), record.offset(), e.getMessage()));
      return false;
    }
  }

  private Topic topic() {
    return Arrays.stream(Topic.values())
        .filter(topic -> name.equals(topic.toString()) || name.equals(kafkaOptions.topic(topic)))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "no topic \"%s\". Choose from %s; --topic-prefix sets what goes before."
                        .formatted(name, Arrays.toString(Topic.values()))));
  }
}
