package dozewatch.vehicle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dozewatch.detection.Chunk;
import dozewatch.detection.episode.Alert;
import dozewatch.detection.pipeline.Detector;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.Placement;
import dozewatch.detection.scoring.Scorer;
import dozewatch.kafka.Records;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.simulator.SimulatedDrive;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.WireCodec;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class OnboardDetectorTest {
  private static final SimulatedDrive SIMULATED = SimulatedDrive.generate(1, 60, 250, 4);
  private static final Drive DRIVE = SIMULATED.as("anna", 0);

  @AutoClose private final Scorer scorer = new Scorer(ModelLibrary.shipped(), Placement.CPU);

  private static List<byte[]> chunksUntil(double untilS) {
    List<byte[]> chunks = new ArrayList<>();
    DRIVE.forEachChunk(
        0.02,
        (Chunk chunk) -> {
          if (chunk.firstSample() < untilS * 250) {
            chunks.add(WireCodec.SAMPLES.encode(Records.of(chunk)));
          }
        });
    return chunks;
  }

  /** By a clock that moves on a second each time that it is read. */
  private List<byte[]> answers(byte[] input) throws Exception {
    var output = new ByteArrayOutputStream();
    var clock = new AtomicLong();
    var frames = new Frames(new ByteArrayInputStream(input), output);
    new OnboardDetector(scorer, frames, () -> clock.addAndGet(1_000_000_000)).run();
    var written =
        new Frames(new ByteArrayInputStream(output.toByteArray()), OutputStream.nullOutputStream());
    List<byte[]> answers = new ArrayList<>();
    for (byte[] frame = written.read(); frame != null; frame = written.read()) {
      answers.add(frame);
    }
    return answers;
  }

  private static byte[] framed(List<byte[]> records) throws Exception {
    var bytes = new ByteArrayOutputStream();
    var frames = new Frames(InputStream.nullInputStream(), bytes);
    records.forEach(frames::write);
    frames.flush();
    return bytes.toByteArray();
  }

  private static List<AlertRecord> alertsAmong(List<byte[]> answers) {
    List<AlertRecord> alerts = new ArrayList<>();
    for (byte[] answer : answers) {
      try {
        alerts.add(WireCodec.ALERTS.decode(answer));
      } catch (MalformedRecordException otherKind) {
        // A status, an episode or a sign of life.
      }
    }
    return alerts;
  }

  @Test
  void givesTheAlertsOfDetectAndAnswersEveryFrame() throws Exception {
    List<AlertRecord> expected = new ArrayList<>();
    var detector =
        new Detector(
            DRIVE.session(),
            scorer,
            finding -> {
              if (finding instanceof Alert alert) {
                expected.add(Records.of(alert));
              }
            });
    DRIVE.forEachChunk(10, detector::accept);
    List<byte[]> chunks = chunksUntil(60);

    List<byte[]> answers = answers(framed(chunks));

    assertThat(alertsAmong(answers)).isNotEmpty().isEqualTo(expected);
    assertThat(answers).filteredOn(answer -> answer.length == 0).hasSize(chunks.size() + 1);
  }

  @Test
  void silenceInADozeIsSaidOnce() throws Exception {
    List<byte[]> input = chunksUntil(SIMULATED.marks().get(0).sd() + 2);
    input.addAll(Collections.nCopies(20, new byte[0]));

    assertThat(alertsAmong(answers(framed(input))))
        .extracting(AlertRecord::getKind)
        .containsExactly(AlertKind.EYES_CLOSED, AlertKind.SIGNAL_LOST);
  }

  @Test
  void endsQuietlyInsideAFrameAndRefusesText() throws Exception {
    byte[] whole = framed(chunksUntil(0.01));

    assertThat(answers(Arrays.copyOf(whole, whole.length - 1))).hasSize(1);
    assertThatThrownBy(() -> answers("time,VEOG,O2".getBytes(StandardCharsets.UTF_8)))
        .hasMessageContaining("no frames");
  }
}
