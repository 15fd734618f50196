package dozewatch.recordings;

import com.jmatio.io.MatFileWriter;
import com.jmatio.types.MLArray;
import com.jmatio.types.MLCell;
import com.jmatio.types.MLChar;
import com.jmatio.types.MLDouble;
import com.jmatio.types.MLStructure;
import dozewatch.detection.Sketch;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.checksum.ChecksumUtils;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One simulated recording, in whole microvolts so that every format can hold it exactly. */
final class Specimen {
  static final int RATE = 200;
  static final double[] VEOG;
  static final double[] EEG;
  static final int LENGTH;

  static {
    var sketch = new Sketch(10, RATE).blink(2).doze(4, 4.5, 7, 7);
    LENGTH = sketch.veog.length;
    VEOG = IntStream.range(0, LENGTH).mapToDouble(i -> Math.round(sketch.veog[i])).toArray();
    EEG = IntStream.range(0, LENGTH).mapToDouble(i -> Math.round(sketch.eeg[i])).toArray();
  }

  /** Writes the file to open, and any that it points to. */
  interface Writer {
    void write(Path file) throws IOException;
  }

  /** Each is read with no flags. The names carry no extension that could help. */
  enum Form {
    MAT_VECTORS(file -> mat(file, vector("O2", EEG), vector("VEOG", VEOG), vector("Fs", RATE))),
    MAT_UNNAMED_VECTORS(
        file -> mat(file, vector("a", EEG), vector("b", VEOG), vector("srate", RATE))),
    MAT_UNNAMED_ROWS(file -> mat(file, rows("VEOG_O2_raw", EEG, VEOG), vector("fs", RATE))),
    MAT_LABELLED_COLUMNS(
        file -> mat(file, columns("x", VEOG, EEG), labels("chan_names"), vector("t", times()))),
    MAT_STRUCT(
        file ->
            mat(file, struct("s", vector("VEOG", VEOG), vector("O2", EEG), vector("fs", RATE)))),
    MAT_BIG_ENDIAN_INTEGERS(file -> Files.write(file, bigEndianMat())),
    MAT_73(Specimen::mat73),
    EEGLAB_STRUCT(file -> mat(file, struct("EEG", eeglab(rows("data", VEOG, EEG))))),
    EEGLAB_FLAT(file -> mat(file, eeglab(rows("data", VEOG, EEG)))),
    EEGLAB_RENAMED_FDT(
        file -> {
          mat(file, struct("EEG", eeglab(new MLChar("data", "old name.fdt"))));
          Files.write(Path.of(file + ".fdt"), interleavedFloats());
        }),
    FIELDTRIP(
        file ->
            mat(
                file,
                struct(
                    "raw",
                    labels("label"),
                    cell("trial", rows("", VEOG, EEG)),
                    cell("time", vector("", times()))))),
    EDF(file -> Files.write(file, new EdfBytes().build())),
    EDF_ODD(
        file ->
            Files.write(
                file, new EdfBytes().negativeGainInMillivolts().records(0.25, "-1").build())),
    EDF_PLUS_D(file -> Files.write(file, new EdfBytes().onsets(record -> record).build())),
    BDF(file -> Files.write(file, new EdfBytes().bdf().build())),
    XDF(file -> Files.write(file, XdfBytes.of(i -> 500 + i / 200.0, i -> 0))),
    MAT_BIOPAC(
        file ->
            mat(
                file,
                new MLChar("units", new String[] {"mV", "microV"}),
                new MLChar("isi_units", "ms"),
                vector("isi", 5),
                labels("labels"),
                rows("data", Arrays.stream(VEOG).map(uv -> uv / 1000).toArray(), EEG))),
    BRAINVISION(file -> brainVision(file, "")),
    CSV(file -> Files.writeString(file, table("time,VEOG,O2\n", "%.3f,%.1f,%.1f\n"))),
    CSV_EXCEL(
        file ->
            Files.writeString(
                file,
                "\uFEFFDrive 7;;\r\n;;\r\n"
                    + table("Time (s);\"EEG Fp1\";o2\r\n", "%.3f;%.2f;\"%.2f\"\r\n;;\r\n")
                        .replace('.', ','),
                StandardCharsets.UTF_16LE)),
    TSV_HEADERLESS(file -> Files.writeString(file, table("# fs = 200 Hz\n", "%2$.0f\t%3$.0f\r"))),
    TEXT_NUMPY(file -> Files.writeString(file, table("# t VEOG O2\n", "  %e  %e %e\n"))),
    CSV_IN_UNITS(
        file ->
            Files.writeString(
                file,
                "Time [ms],VEOG (mV),O2_uV\n"
                    + lines(i -> i * 5 + "," + VEOG[i] / 1000 + "," + EEG[i] + ",\n")));

    @SuppressWarnings("ImmutableEnumChecker")
    final Writer writer;

    Form(Writer writer) {
      this.writer = writer;
    }

    Path writeIn(Path folder) throws IOException {
      Path file = folder.resolve(name());
      writer.write(file);
      return file;
    }
  }

  private Specimen() {}

  static String table(String header, String format) {
    return header
        + lines(i -> String.format(Locale.ROOT, format, (double) i / RATE, VEOG[i], EEG[i]));
  }

  static String lines(IntFunction<String> line) {
    return IntStream.range(0, LENGTH).mapToObj(line).collect(Collectors.joining());
  }

  static void mat(Path file, MLArray... variables) throws IOException {
    new MatFileWriter(file.toFile(), List.of(variables));
  }

  static MLDouble vector(String name, double... values) {
    return new MLDouble(name, values, 1);
  }

  static MLDouble rows(String name, double[]... rows) {
    return new MLDouble(name, rows);
  }

  static void brainVision(Path file, String markers) throws IOException {
    Files.writeString(
        file,
        """
        Brain Vision Data Exchange Header File Version 1.0
        [Common Infos]
        DataFile=$b.eeg
        MarkerFile=$b.vmrk
        DataOrientation=MULTIPLEXED
        NumberOfChannels=2
        SamplingInterval=5000
        [Binary Infos]
        BinaryFormat=IEEE_FLOAT_32
        [Channel Infos]
        Ch1=VEOG,,0.001,mV
        Ch2=O2,,,µV
        [Coordinates]
        Ch1=1,2,3
        """,
        StandardCharsets.ISO_8859_1);
    Files.write(Path.of(file + ".eeg"), interleavedFloats());
    Files.writeString(Path.of(file + ".vmrk"), "[Marker Infos]\n" + markers);
  }

  static double[] times() {
    return IntStream.range(0, LENGTH).mapToDouble(i -> (double) i / RATE).toArray();
  }

  static MLDouble columns(String name, double[]... columns) {
    return new MLDouble(
        name, Arrays.stream(columns).flatMapToDouble(Arrays::stream).toArray(), columns[0].length);
  }

  static MLCell texts(String name, String... texts) {
    return cell(
        name, Arrays.stream(texts).map(text -> new MLChar("", text)).toArray(MLArray[]::new));
  }

  private static MLCell labels(String name) {
    return texts(name, "VEOG", "O2");
  }

  private static MLCell cell(String name, MLArray... items) {
    var cell = new MLCell(name, new int[] {1, items.length});
    for (int i = 0; i < items.length; i++) {
      cell.set(items[i], i);
    }
    return cell;
  }

  static MLStructure struct(String name, MLArray... fields) {
    var struct = new MLStructure(name, new int[] {1, 1});
    for (MLArray field : fields) {
      struct.setField(field.name, field);
    }
    return struct;
  }

  static MLArray[] eeglab(MLArray data) {
    var locations = new MLStructure("chanlocs", new int[] {1, 2});
    locations.setField("labels", new MLChar("", "VEOG"), 0);
    locations.setField("labels", new MLChar("", "O2"), 1);
    return new MLArray[] {
      data,
      locations,
      vector("srate", RATE),
      vector("nbchan", 2),
      vector("pnts", LENGTH),
      vector("trials", 1)
    };
  }

  private static byte[] interleavedFloats() {
    ByteBuffer bytes = ByteBuffer.allocate(8 * LENGTH).order(ByteOrder.LITTLE_ENDIAN);
    IntStream.range(0, LENGTH)
        .forEach(i -> bytes.putFloat((float) VEOG[i]).putFloat((float) EEG[i]));
    return bytes.array();
  }

  /** Uncompressed doubles stored as int16, with names of the small-element form. */
  static byte[] bigEndianMat() {
    ByteBuffer bytes = ByteBuffer.allocate(128 + 3 * 56 + 4 * LENGTH + 8);
    bytes
        .put("MATLAB 5.0 MAT-file".getBytes(StandardCharsets.US_ASCII))
        .putInt(124, 0x01004D49)
        .position(128);
    List<String> names = List.of("VEOG", "O2", "fs");
    double[][] arrays = {VEOG, EEG, {RATE}};
    for (int v = 0; v < 3; v++) {
      int padded = (2 * arrays[v].length + 7) / 8 * 8;
      bytes.putInt(14).putInt(48 + padded).putInt(6).putInt(8).putInt(6).putInt(0);
      bytes.putInt(5).putInt(8).putInt(arrays[v].length).putInt(1);
      bytes.putInt((names.get(v).length() << 16) | 1);
      bytes.put(Arrays.copyOf(names.get(v).getBytes(StandardCharsets.US_ASCII), 4));
      bytes.putInt(3).putInt(2 * arrays[v].length);
      Arrays.stream(arrays[v]).forEach(value -> bytes.putShort((short) value));
    }
    return bytes.array();
  }

  private static void mat73(Path file) throws IOException {
    mat73(file, new double[][] {VEOG, EEG});
  }

  static void mat73(Path file, double[][] matrix) throws IOException {
    mat73(
        file,
        hdf -> {
          hdf.putDataset("x", matrix);
          hdf.putDataset("fs", new double[][] {{RATE}});
        });
  }

  /** jhdf writes plain HDF5, so MATLAB's header goes in front and the superblock is moved. */
  static void mat73(Path file, Consumer<WritableHdfFile> variables) throws IOException {
    try (WritableHdfFile hdf = HdfFile.write(file)) {
      variables.accept(hdf);
    }
    byte[] plain = Files.readAllBytes(file);
    ByteBuffer superblock = ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN).putLong(12, 512);
    superblock.putInt(44, ChecksumUtils.checksum(Arrays.copyOf(plain, 44)));
    Files.write(
        file,
        ByteBuffer.allocate(512 + plain.length).putInt(124, 0x0002494D).put(512, plain).array());
  }
}
