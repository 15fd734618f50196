package dozewatch.job.history.tables;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.job.history.source.Places;
import dozewatch.recordings.channels.FileErrors;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.api.common.serialization.BulkWriter;
import org.apache.flink.connector.file.sink.FileSink;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.functions.sink.filesystem.OutputFileConfig;
import org.apache.flink.streaming.api.functions.sink.filesystem.bucketassigners.BasePathBucketAssigner;

/**
 * The three tables of a bounded run, each a folder of Parquet files.
 *
 * @param place a path or an address, as the user gave it
 */
public record ResultFolder(String place) {
  public record Table<T extends Record>(String name, Class<T> type) {}

  public static final Table<EpisodeRow> EPISODES = new Table<>("episodes", EpisodeRow.class);
  public static final Table<AlertRow> ALERTS = new Table<>("alerts", AlertRow.class);
  public static final Table<SessionRow> SESSIONS = new Table<>("sessions", SessionRow.class);

  private static final List<Table<?>> TABLES = List.of(EPISODES, ALERTS, SESSIONS);
  private static final String SUFFIX = ".parquet";

  private Path folder(Table<?> table) {
    return new Path(Places.of(place), table.name);
  }

  public void requireUnused() {
    for (Table<?> table : TABLES) {
      require(
          FileErrors.reading(place, () -> entries(table)).isEmpty(),
          place + " holds results already, and they are never overwritten. Pass another --out.");
    }
  }

  /** Writes a file with no rows into each table, so that even an empty one has its columns. */
  public void claim() {
    try {
      for (Table<?> table : TABLES) {
        write(table, "columns", List.of());
      }
    } catch (IOException e) {
      throw new BadInputException("cannot write to %s (%s).".formatted(place, e.getMessage()), e);
    }
  }

  /** As one new file. */
  public <T extends Record> void write(Table<T> table, String name, List<T> rows)
      throws IOException {
    var file = new Path(folder(table), name + SUFFIX);
    try (var out = file.getFileSystem().create(file, FileSystem.WriteMode.NO_OVERWRITE)) {
      BulkWriter<T> writer = new ParquetRows<>(table.type).create(out);
      for (T row : rows) {
        writer.addElement(row);
      }
      writer.finish();
    }
  }

  /**
   * Each row appears once, at the checkpoint after it. One writer is plenty, and makes few files.
   */
  public <T extends Record> void write(Table<T> table, DataStream<T> rows) {
    rows.sinkTo(
            FileSink.forBulkFormat(folder(table), new ParquetRows<>(table.type))
                .withBucketAssigner(new BasePathBucketAssigner<>())
                .withOutputFileConfig(OutputFileConfig.builder().withPartSuffix(SUFFIX).build())
                .build())
        .setParallelism(1)
        .name(table.name + " table")
        .uid(table.name + "-table");
  }

  public <T extends Record> void read(Table<T> table, Consumer<T> out) {
    List<FileStatus> files =
        FileErrors.reading(place, () -> entries(table)).stream()
            .filter(file -> file.getPath().getName().matches("[^._].*\\" + SUFFIX))
            .toList();
    require(
        !files.isEmpty(),
        "%s has no table %s. Pass a folder that rescore wrote.".formatted(place, table.name));
    for (FileStatus file : files) {
      try {
        new ParquetRows<>(table.type).read(file, out);
      } catch (IOException | RuntimeException e) {
        throw new BadInputException(
            "%s/%s/%s cannot be read: %s"
                .formatted(place, table.name, file.getPath().getName(), e.getMessage()),
            e);
      }
    }
  }

  private List<FileStatus> entries(Table<?> table) throws IOException {
    FileSystem files = folder(table).getFileSystem();
    FileStatus[] found = files.exists(folder(table)) ? files.listStatus(folder(table)) : null;
    return found == null ? List.of() : List.of(found);
  }
}
