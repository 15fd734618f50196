package dozewatch.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dozewatch.cli.evaluation.Comparison;
import dozewatch.cli.evaluation.Figures;
import dozewatch.detection.Floats;
import dozewatch.detection.episode.Episode;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.detection.scoring.Task;
import dozewatch.detection.signal.Strip;
import dozewatch.kafka.Records;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.marks.Mark;
import dozewatch.schemas.LevelRecord;
import dozewatch.schemas.PlainJson;
import dozewatch.schemas.Samples;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Collects what the report draws. Signals are whole arrays from time 0, with NaN in the gaps. */
public final class ReportData {
  private final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final Map<String, ObjectNode> episodesById = new HashMap<>();
  private final float[] veog;
  private final float[] eeg;
  private final float[] shut;
  private final float[][] scores = new float[Task.values().length][];

  public ReportData(Drive drive) {
    int hops = (int) (drive.durationS() * Strip.HOPS_PER_SECOND) + 2;
    veog = Floats.missing(hops * Strip.HOP_SAMPLES);
    eeg = Floats.missing(veog.length);
    shut = Floats.missing(hops);
    Arrays.setAll(scores, task -> Floats.missing(hops));
    json.put("name", drive.session().subject()).put("rateHz", drive.session().rateHz());
    json.put("durationS", drive.durationS())
        .put("veog", drive.veog().label())
        .put("eeg", drive.eeg().label());
  }

  public void add(ScoredStrip scored) {
    Strip strip = scored.strip();
    json.put("modelVersion", scored.modelVersion());
    for (int i = 0; i < strip.hops(); i++) {
      int hop = (int) strip.firstHop() + i;
      int end = hop * Strip.HOP_SAMPLES;
      // The first window after a gap brings the samples before it along.
      int count =
          Float.isNaN(veog[end - Strip.HOP_SAMPLES - 1])
              ? Strip.FULL_WINDOW_SAMPLES
              : Strip.HOP_SAMPLES;
      System.arraycopy(
          strip.veog().samples(), strip.veog().end(i) - count, veog, end - count, count);
      System.arraycopy(strip.eeg().samples(), strip.eeg().end(i) - count, eeg, end - count, count);
      for (Task task : Task.values()) {
        scores[task.ordinal()][hop - task.lagHops()] = scored.scores(task)[i];
      }
    }
  }

  /** Drawn at the moment that it speaks of, like the scores. */
  public void track(EyeState eyes, long hop) {
    shut[(int) hop - EyeState.HINDSIGHT_HOPS] = (float) (1 / (1 + Math.exp(-eyes.wasShut())));
  }

  public void add(List<Episode> episodes, List<String> warnings) {
    ArrayNode all = json.putArray("episodes");
    for (Episode episode : episodes) {
      ObjectNode node = PlainJson.of(Records.of(episode)).put("verdict", "outside");
      episodesById.put(episode.id(), node);
      all.add(node);
    }
    warnings.forEach(json.putArray("warnings")::add);
  }

  public void add(List<Mark> marks, Comparison comparison) {
    putMarks("marks", marks);
    putMarks("misses", comparison.misses());
    json.set("f1", Figures.of(comparison).get("f1"));
    comparison.falseDozes().forEach(episode -> judge(episode, "false"));
    for (Comparison.Match match : comparison.matches()) {
      judge(match.episode(), match.isSameType().orElse(true) ? "match" : "other type");
    }
  }

  public void addLevels(List<LevelRecord> levels) {
    ArrayNode all = json.putArray("levels");
    levels.forEach(
        level -> all.add(PlainJson.of(level).retain("estimator", "at", "level", "low", "high")));
  }

  public JsonNode json() {
    ObjectNode signals =
        json.putObject("signals").put("veog", bytes(veog)).put("eeg", bytes(EegBand.of(eeg)));
    json.putArray("eegBandHz").add(EegBand.LOW_HZ).add(EegBand.HIGH_HZ);
    signals.put("shut", bytes(shut));
    for (Task task : Task.values()) {
      signals.put(task.toString(), bytes(scores[task.ordinal()]));
    }
    return json;
  }

  private void judge(Episode episode, String verdict) {
    episodesById.computeIfPresent(episode.id(), (id, node) -> node.put("verdict", verdict));
  }

  private void putMarks(String name, List<Mark> marks) {
    ArrayNode array = json.putArray(name);
    for (Mark mark : marks) {
      ObjectNode node = array.addObject().put("sd", mark.sd());
      mark.ed().ifPresent(ed -> node.put("ed", ed));
    }
  }

  private static byte[] bytes(float[] values) {
    return Samples.channel("", values).getSamples().array();
  }
}
