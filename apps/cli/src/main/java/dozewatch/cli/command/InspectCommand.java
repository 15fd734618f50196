package dozewatch.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.Table;
import dozewatch.detection.BadInputException;
import dozewatch.detection.ChannelRole;
import dozewatch.job.options.RecordingOptions;
import dozewatch.recordings.ChannelPicker;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.channels.Channel;
import dozewatch.recordings.channels.FileErrors;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.channels.Recording;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    description = "List a recording's channels, and the two that detection would use.",
    footer = {
      "  dozewatch inspect night.edf",
      "  dozewatch inspect night.edf --veog Fp1-A2 --json"
    })
final class InspectCommand extends Subcommand {
  private static final List<String> COLUMNS =
      List.of("number", "name", "rate_hz", "samples", "mean_uv");

  @Parameters(paramLabel = "FILE", description = "The recording.")
  Path file;

  @Mixin RecordingOptions recordingOptions;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  void run(Console console) {
    ReadOptions options = recordingOptions.options();
    Recording recording = Recordings.open(file, options, console::warn);
    ObjectNode all = JsonNodeFactory.instance.objectNode();
    var picker = new ChannelPicker(recording, options, console::warn);
    double[] means = FileErrors.reading(file.toString(), recording::means);
    ArrayNode channels = all.putArray("channels");
    for (int i = 0; i < means.length; i++) {
      Channel channel = recording.channels().get(i);
      ObjectNode node =
          channels.addObject().put("number", channel.number()).put("name", channel.label());
      putIfKnown(node, "rate_hz", picker.rateHz(channel).orElse(Double.NaN));
      node.put("samples", channel.samples());
      putIfKnown(node, "mean_uv", means[i] * picker.microvoltsPerValue(channel));
    }
    for (ChannelRole role : ChannelRole.values()) {
      putChoice(all, role, picker, console);
    }
    all.put("gaps", recording.gaps().size());
    if (json) {
      console.out().println(all.toPrettyString());
    } else {
      printTable(all, console);
    }
  }

  /** That no channel suits is news, not an error: this command is how one finds out. */
  private void putChoice(ObjectNode all, ChannelRole role, ChannelPicker picker, Console console) {
    String key = role.name().toLowerCase(Locale.ROOT);
    try {
      all.put(key, FileErrors.reading(file.toString(), () -> picker.pick(role)).label());
    } catch (BadInputException e) {
      all.putNull(key);
      console.warn(String.valueOf(e.getMessage()));
    }
  }

  private static void putIfKnown(ObjectNode node, String key, double value) {
    node.put(key, Double.isFinite(value) ? Double.valueOf(value) : null);
  }

  private static void printTable(ObjectNode all, Console console) {
    var table = new Table(COLUMNS);
    for (JsonNode channel : all.path("channels")) {
      table.add(COLUMNS.stream().map(channel::path).map(InspectCommand::cell).toList());
    }
    table.print(console);
    console.result("");
    Stream.of("veog", "eeg", "gaps")
        .forEach(key -> console.result(key + ": " + cell(all.path(key))));
  }

  private static String cell(JsonNode value) {
    return value.isDouble() ? ChannelPicker.plain(value.asDouble()) : value.asText("-");
  }
}
