package dozewatch.recordings;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Writes the specimen as EDF or BDF. */
final class EdfBytes {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private int width = 2;
  private int sign = 1;
  private double recordS = 1;
  private String records;
  private int veogStride = 1;
  private IntToDoubleFunction onsets;
  private List<String> annotations = List.of();

  EdfBytes bdf() {
    width = 3;
    return this;
  }

  EdfBytes negativeGainInMillivolts() {
    sign = -1;
    return this;
  }

  EdfBytes records(double seconds, String stated) {
    recordS = seconds;
    records = stated;
    return this;
  }

  EdfBytes veogAtHalfRate() {
    veogStride = 2;
    return this;
  }

  EdfBytes onsets(IntToDoubleFunction ofRecord) {
    onsets = ofRecord;
    return this;
  }

  /** Lists of annotations for the first records, with | for byte 20 and ~ for byte 21. */
  EdfBytes annotations(String... ofRecords) {
    annotations = List.of(ofRecords);
    return this;
  }

  byte[] build() {
    int annotationSamples = annotations.isEmpty() ? 10 : 60;
    int perRecord = (int) (recordS * Specimen.RATE);
    int count = Specimen.LENGTH / perRecord;
    field(8, width == 2 ? "0" : "\u00FFBIOSEMI");
    field(160, "X");
    field(8, "01.03.25", "08.00.00", 1024);
    field(44, onsets == null ? "EDF+C" : "EDF+D");
    field(8, records == null ? count : records, recordS);
    field(4, 3);
    field(16, "EOG VEOG", "EEG O2-Ref", "EDF Annotations");
    field(80, "", "", "");
    String unit = sign > 0 ? "\u00B5V" : "mV";
    String low = sign > 0 ? "-2000" : "2";
    String high = sign > 0 ? "3000" : "-3";
    field(8, unit, unit, "", low, low, -1, high, high, 1, -2000, -2000, -1, 3000, 3000, 1);
    field(80, "", "", "");
    field(8, perRecord / veogStride, perRecord, annotationSamples);
    field(32, "", "", "");
    for (int record = 0; record < count; record++) {
      for (double[] channel : List.of(Specimen.VEOG, Specimen.EEG)) {
        for (int i = 0; i < perRecord; i += channel == Specimen.VEOG ? veogStride : 1) {
          int value = sign * (int) channel[record * perRecord + i];
          for (int b = 0; b < width; b++) {
            out.write(value >> (8 * b));
          }
        }
      }
      String stamp = "+" + (onsets == null ? record * recordS : onsets.applyAsDouble(record));
      String text = stamp + "||\0" + (record < annotations.size() ? annotations.get(record) : "");
      out.writeBytes(
          Arrays.copyOf(
              text.replace('|', '\u0014').replace('~', '\u0015').getBytes(StandardCharsets.UTF_8),
              annotationSamples * width));
    }
    return out.toByteArray();
  }

  private void field(int size, Object... values) {
    for (Object value : values) {
      String text = String.valueOf(value);
      out.writeBytes(
          (text + " ".repeat(size - text.length())).getBytes(StandardCharsets.ISO_8859_1));
    }
  }
}
