package dozewatch.recordings;

import static dozewatch.recordings.Specimen.EEG;
import static dozewatch.recordings.Specimen.VEOG;
import static dozewatch.recordings.Specimen.rows;
import static dozewatch.recordings.Specimen.vector;
import static org.assertj.core.api.Assertions.assertThat;

import com.jmatio.types.MLDouble;
import dozewatch.recordings.simulator.SimulatedDrive;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatFilesTest extends FileTestCase {
  @Test
  void hugeClaimsAreRefused() throws IOException {

    Files.write(file, ByteBuffer.wrap(Specimen.bigEndianMat()).putInt(160, 2_000_000_000).array());
    assertRefused("corrupt");
  }

  @Test
  void aFlippedBitInCompressedSamplesIsNoticed() throws IOException {
    Specimen.mat(file, rows("x", VEOG, EEG), vector("fs", 200));
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Files.write(file, bytes);

    assertRefused("drive");
  }

  private static double[] times(int skipFrom, double skippedS) {
    return IntStream.range(0, VEOG.length)
        .mapToDouble(i -> i / 200.0 + (i >= skipFrom ? skippedS : 0))
        .toArray();
  }

  @Test
  void aMatrixMayStartWithItsTimes() throws IOException {
    Specimen.mat(file, rows("x", times(0, 0), EEG, VEOG));

    assertThat(drive().session().rateHz()).isEqualTo(200);
    assertThat(drive().veog().label()).isEqualTo("channel 3");
    assertThat(drive().veog().head(Integer.MAX_VALUE)).isEqualTo(VEOG);
    assertThat(drive().eeg().head(Integer.MAX_VALUE)).isEqualTo(EEG);

    Specimen.mat(file, rows("x", times(0, 0), EEG), vector("fs", 200));
    assertRefused("no VEOG");
  }

  @Test
  void matTimesThatJumpOrContradictTheRateGetAWarning() throws IOException {
    MLDouble veog = vector("VEOG", VEOG);
    MLDouble eeg = vector("O2", EEG);
    Specimen.mat(file, veog, eeg, vector("t", times(0, 0)), vector("fs", 200));
    assertThat(drive().durationS()).isEqualTo(10);
    assertThat(warnings).isEmpty();

    Specimen.mat(file, veog, eeg, vector("t", times(1500, 30)), vector("fs", 200));
    assertThat(drive().durationS()).isEqualTo(10);
    assertThat(warnings).singleElement().asString().contains("jump after sample 1500");

    Specimen.mat(file, veog, eeg, vector("t", times(0, 0)), vector("fs", 250));
    assertThat(drive().session().rateHz()).isEqualTo(250);
    assertThat(warnings).last().asString().contains("250.0 Hz", "suggest 200.0");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLongV73MatrixIsReadInSlices(boolean sampleBySample) throws IOException {
    var source = SimulatedDrive.generate(1, 1500, Specimen.RATE, 1);
    int length = source.veog().length;
    double[] veog = IntStream.range(0, length).mapToDouble(i -> source.veog()[i]).toArray();
    double[] eeg = IntStream.range(0, length).mapToDouble(i -> source.eeg()[i]).toArray();
    Specimen.mat73(
        file,
        sampleBySample
            ? IntStream.range(0, length)
                .mapToObj(i -> new double[] {eeg[i], veog[i]})
                .toArray(double[][]::new)
            : new double[][] {eeg, veog});

    assertThat(drive().veog().head(length)).isEqualTo(veog);
  }
}
