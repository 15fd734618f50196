package dozewatch.cli.command;

import dozewatch.cli.output.Console;
import dozewatch.detection.Chunk;
import dozewatch.detection.Floats;
import dozewatch.detection.Session;
import dozewatch.detection.eyes.Cue;
import dozewatch.detection.eyes.Cues;
import dozewatch.detection.eyes.Tracker;
import dozewatch.detection.quality.SignalWatch;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.detection.scoring.Scorer;
import dozewatch.detection.signal.Hop;
import dozewatch.detection.signal.Resampler;
import dozewatch.detection.signal.SessionWindows;
import dozewatch.detection.signal.Strip;
import dozewatch.job.options.ModelOptions;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/**
 * For training/train alone. Reads each drive's VEOG and EEG at 100 Hz. Writes the names of the eye
 * tracker's cues, and then for each drive a row per hop: its number, then the cues. Signals and
 * rows are arrays as {@link Floats} stores them.
 */
@Command(name = "tracker-inputs", hidden = true)
final class TrackerInputsCommand extends Subcommand {
  private static final Session SESSION = new Session("", "", 0, Resampler.RATE_HZ, true);

  @Parameters(index = "0")
  Path file;

  @Parameters(index = "1")
  Path target;

  @Parameters(index = "2")
  int drives;

  @Mixin ModelOptions models;

  @Override
  void run(Console console) throws IOException {
    try (var scorer = new Scorer(models.library(), models.placement());
        var in = new DataInputStream(Files.newInputStream(file));
        var out =
            new DataOutputStream(Files.newOutputStream(target, StandardOpenOption.CREATE_NEW))) {
      out.writeUTF(Cue.COLUMNS.stream().map(Cue::name).collect(Collectors.joining(",")));
      for (int drive = 0; drive < drives; drive++) {
        Floats.write(out, rows(scorer.score(strips(Floats.read(in), Floats.read(in)))));
      }
    }
  }

  /** Samples that both channels lack are not sent, and so make a gap. */
  private static List<Strip> strips(float[] veog, float[] eeg) {
    List<Strip> strips = new ArrayList<>();
    var windows = new SessionWindows(SESSION);
    for (int from = 0, to = 0; from < veog.length; from = ++to) {
      while (to < veog.length && !(Float.isNaN(veog[to]) && Float.isNaN(eeg[to]))) {
        to++;
      }
      if (to > from) {
        float[] ownVeog = Arrays.copyOfRange(veog, from, to);
        float[] ownEeg = Arrays.copyOfRange(eeg, from, to);
        windows.accept(new Chunk(SESSION, from, ownVeog, ownEeg, false), strips::add);
        windows.stopWaiting(strips::add);
      }
    }
    return strips;
  }

  private static float[] rows(List<ScoredStrip> strips) {
    int hops = strips.stream().mapToInt(scored -> scored.strip().hops()).sum();
    FloatBuffer rows = FloatBuffer.allocate(hops * (1 + Tracker.CUES));
    var signal = new SignalWatch();
    var cues = new Cues();
    for (ScoredStrip scored : strips) {
      for (int i = 0; i < scored.strip().hops(); i++) {
        Hop hop = Hop.of(scored.strip(), i);
        signal.add(hop);
        rows.put((float) hop.number()).put(cues.next(hop, scored.at(i), signal));
      }
    }
    return rows.array();
  }
}
